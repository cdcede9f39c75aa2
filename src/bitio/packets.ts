import { checkInteger } from "./arguments.js";
import { OverflowError } from "./errors.js";
import type { BitReader, ReaderOptions } from "./readers/reader.js";
import type { FieldWriter } from "./writers/writer.js";

/**
 * Runs `write`, and keeps what it wrote only if all of it fits the writer and `maxBits`, and it does not return
 * `false`. Returns whether it was kept. Any other error also rolls back, and passes through.
 *
 * Attempts nest, and an inner one has no more room than the outer. A patch of an earlier field is not rolled back.
 *
 * @example
 * while (queue.length > 0 && attempt(writer, () => entity.write(writer, queue[0]))) queue.shift();
 */
export function attempt<W extends FieldWriter>(writer: W, write: (writer: W) => unknown, maxBits?: number): boolean {
  const budget = maxBits === undefined ? Infinity : checkInteger("maxBits", maxBits, 0);
  if (writer.overflowed) return false;
  const { attemptStart, budgetEnd, bitPosition: start } = writer;
  writer.attemptStart = start;
  writer.budgetEnd = Math.min(budgetEnd, start + budget);
  writer.updateFastEnd();
  let kept = false;
  try {
    const result = write(writer);
    if (result instanceof Promise)
      throw new TypeError("write must be synchronous, got a function that gives a Promise");
    kept = result !== false && !writer.overflowed;
  } catch (error) {
    if (!(error instanceof OverflowError)) throw error;
  } finally {
    writer.attemptStart = attemptStart;
    writer.budgetEnd = budgetEnd;
    if (kept) writer.updateFastEnd();
    else writer.truncate(start);
  }
  return kept;
}

/**
 * A reader of the next `bitLength` bits alone, which `reader` passes over. It keeps `reader`'s positions and overflow
 * mode, so its errors point into the whole input.
 */
export function subReader<R extends BitReader>(reader: R, bitLength: number): R {
  const start = reader.position;
  reader.skip(checkInteger("bitLength", bitLength, 0));
  const Reader = reader.constructor as new (bytes: Uint8Array, options?: ReaderOptions) => R;
  const part = Object.assign(new Reader(reader.input), reader);
  part.start = part.position = start;
  part.end = reader.position;
  part.isBounded = true;
  part.fence = Infinity;
  part.detach?.();
  part.setExhausted(reader.overflowed);
  return part;
}
