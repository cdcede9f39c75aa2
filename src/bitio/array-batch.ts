import { type FieldArray, type IntegerArray, mustBe, viewFrom } from "./arguments.js";
import { MAX_WIDTH } from "./widths.js";

// Long arrays pass through scratch memory, a batch at a time. The engine converts between array types natively, so
// the packing loops see one type however many the program uses. They also run twice as fast on this memory as on
// arguments, since V8 takes a field that is set only once for a constant.

export const BATCH_LENGTH = 4096;

/** Below this length, going through the batch costs more than it saves. */
export const SHORT_ARRAY = 24;

interface Batch {
  values: Int32Array;
  /** The same values as packed fields. */
  bytes: Uint8Array;
  view: DataView;
}

/** Holds nothing between calls. `prepareBatch` comes before its use. */
export const batch = {} as Batch;

export function prepareBatch(): void {
  batch.values ??= new Int32Array(BATCH_LENGTH);
  // The first field may start inside a byte, and a load reaches past the last.
  batch.bytes ??= new Uint8Array(BATCH_LENGTH * 4 + 8);
  batch.view ??= viewFrom(batch.bytes);
}

/** Reads the first `count` values of the batch as two's complement fields. */
export function extendSigns(count: number, width: number): void {
  const { values } = batch;
  const spare = (32 - width) | 0;
  for (let index = 0; index < count; index++) values[index] = (values[index] << spare) >> spare;
}

/** The widest field that an element of `array` holds. */
export function widestField(name: string, array: FieldArray | readonly number[]): number {
  if (Array.isArray(array)) return MAX_WIDTH;
  const typed = array as IntegerArray;
  // The "nt" of Int and Uint.
  if (typed?.[Symbol.toStringTag]?.includes("nt")) return typed.BYTES_PER_ELEMENT * 8;
  throw new TypeError(mustBe(name, "an integer typed array or an Array", array));
}

/** Whether an array that `widestField` takes holds its fields in two's complement. */
export function hasSignedFields(array: FieldArray | readonly number[]): boolean {
  return (array as IntegerArray)[Symbol.toStringTag]?.includes("Int") === true;
}

/** Whether `array` holds signed integers. Anything but an integer typed array, of any realm, is a `TypeError`. */
export function isSignedArray(name: string, array: IntegerArray): boolean {
  const kind = array?.[Symbol.toStringTag];
  if (kind?.startsWith("Int")) return true;
  if (kind?.startsWith("Uint")) return false;
  throw new TypeError(mustBe(name, "an integer typed array of up to 32 bits", array));
}
