/** How long a stream may keep the event loop waiting, in milliseconds. */
const TIME_SLICE = 8;

/** Some clocks stand still while code runs, so this many pieces count as a time slice too. */
const PIECES_PER_SLICE = 256;

/** Lets timers and input run now and then. A chain of promises alone never does, however long it takes. */
export class Turns {
  private sliceStart = Date.now();
  private pieces = 0;

  /** Asked after each piece of work. */
  isDue(): boolean {
    return ++this.pieces >= PIECES_PER_SLICE || Date.now() - this.sliceStart >= TIME_SLICE;
  }

  async take(): Promise<void> {
    await new Promise<void>(nextTask);
    this.sliceStart = Date.now();
    this.pieces = 0;
  }
}

/** A message is a task that tests' fake timers leave alone. Where there is none to send, those timers give no turn. */
function nextTask(resume: () => void): void {
  if (typeof MessageChannel === "function") {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resume();
    };
    port2.postMessage(0);
  } else if (typeof setTimeout === "function" && !("clock" in setTimeout || "mock" in setTimeout)) {
    setTimeout(resume);
  } else {
    resume();
  }
}
