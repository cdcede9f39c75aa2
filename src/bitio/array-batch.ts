import { type IntegerArray, mustBe } from "./arguments.js";

// Long arrays pass through one Int32Array, a batch at a time. The engine converts between array types natively,
// and the packing loops see a single type however many the program uses.

export const BATCH_LENGTH = 4096;

/** Below this length, going through the batch costs more than it saves. */
export const SHORT_ARRAY = 64;

let batch: Int32Array | undefined;

/** Holds nothing between calls. */
export function sharedBatch(): Int32Array {
  batch ??= new Int32Array(BATCH_LENGTH);
  return batch;
}

/** Whether `array` holds signed integers. Anything but an integer typed array, of any realm, is a `TypeError`. */
export function isSignedArray(name: string, array: IntegerArray): boolean {
  const kind = array?.[Symbol.toStringTag];
  if (kind?.startsWith("Int")) return true;
  if (kind?.startsWith("Uint")) return false;
  throw new TypeError(mustBe(name, "an integer typed array of up to 32 bits", array));
}
