import { copyIn, type Workspace } from "../../machine/workspace.js";
import { type Functions, kernel } from "./xxh64.compiled.js";
import { ACCUMULATORS, HASH, INPUT, INPUT_SIZE, STRIPE_LENGTH } from "./xxh64.kernel.js";

/** The hash without argument checks or `bigint`, as the zstd coders use it. */
export class Xxh64State {
  /** The four accumulators and then the unfinished stripe, as the kernel has them. V8 allocates 64 bytes cheaply. */
  private readonly saved = new Int32Array(16);
  private length = 0;

  constructor(seedHigh: number = 0, seedLow: number = 0) {
    const workspace = kernel.borrow();
    workspace.run.start(seedHigh, seedLow);
    // There is no stripe yet: what lies in its place is another caller's data.
    this.#save(workspace, STRIPE_LENGTH / 4);
  }

  update(bytes: Uint8Array, start: number, end: number): void {
    const workspace = this.#restore();
    let held = this.length % STRIPE_LENGTH;
    this.length += end - start;
    for (let at = start; at < end; ) {
      const copied = copyIn(workspace, INPUT + held, bytes, at, Math.min(end, at + INPUT_SIZE - held));
      const whole = (held + copied) & -STRIPE_LENGTH;
      workspace.run.consumeStripes(whole);
      held += copied - whole;
      if (held > 0) workspace.bytes.copyWithin(INPUT, INPUT + whole, INPUT + whole + held);
      at += copied;
    }
    this.#save(workspace, this.saved.length);
  }

  /** Both halves, unsigned. */
  digest(): [high: number, low: number] {
    const { run, int32s } = this.#restore();
    run.digest(Math.floor(this.length / 2 ** 32), this.length | 0);
    return [int32s[HASH / 4 + 1] >>> 0, int32s[HASH / 4] >>> 0];
  }

  #save({ int32s }: Workspace<Functions>, count: number): void {
    const { saved } = this;
    for (let index = 0; index < count; index++) saved[index] = int32s[ACCUMULATORS / 4 + index];
  }

  #restore(): Workspace<Functions> {
    const workspace = kernel.borrow();
    workspace.int32s.set(this.saved, ACCUMULATORS / 4);
    return workspace;
  }
}
