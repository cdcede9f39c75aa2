const SIGNALS: readonly NodeJS.Signals[] = ["SIGINT", "SIGTERM", "SIGHUP"];

const pending = new Set<() => void>();

function runPending(): void {
  for (const action of pending) action();
  pending.clear();
}

function stopListening(): void {
  process.off("exit", runPending);
  for (const signal of SIGNALS) process.off(signal, dieOf);
}

function dieOf(signal: NodeJS.Signals): void {
  runPending();
  stopListening();
  // A shell stops its own loop or script only if the command really died of the signal.
  process.kill(process.pid, signal);
}

/** Runs `action` if the process is stopped or exits. Returns a function that calls that off. */
export function onInterruption(action: () => void): () => void {
  if (pending.size === 0) {
    process.on("exit", runPending);
    for (const signal of SIGNALS) process.on(signal, dieOf);
  }
  pending.add(action);
  return () => {
    pending.delete(action);
    if (pending.size === 0) stopListening();
  };
}
