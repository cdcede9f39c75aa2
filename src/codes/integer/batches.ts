// Between the caller's array and the batch of unsigned int32 values that the tight loops work on.
import { classOf } from "../../bitio/arguments.js";
import { SHORT_ARRAY } from "../../bitio/array-batch.js";
import type { TightForm } from "./traits.js";

/** Values and offsets within ± this cannot overflow an int32 when they are combined and their sign is folded in. */
export const TIGHT_LIMIT = 0x10000000;

/** The integers that an array holds exactly, as far as an int32 goes. */
export interface ArrayRange {
  min: number;
  max: number;
  /** Whether it is an integer typed array, which the engine converts to and from the batch. */
  isInteger: boolean;
}

/** `undefined` for an array that the tight loops do not serve. */
export function rangeOf(array: ArrayLike<unknown>): ArrayRange | undefined {
  const kind = classOf(array);
  if (kind === "Array" || kind === "Float64Array") return { min: -(2 ** 31), max: 2 ** 31 - 1, isInteger: false };
  if (!ArrayBuffer.isView(array)) return undefined;
  const size = 256 ** (array.byteLength / array.length);
  if (kind.startsWith("Int")) return { min: -size / 2, max: size / 2 - 1, isInteger: true };
  return kind.startsWith("Uint") ? { min: 0, max: Math.min(size, 2 ** 31) - 1, isInteger: true } : undefined;
}

/** Fills the batch from `values[from]` on. A value that the tight loop must leave to the code becomes negative. */
export function loadBatch(
  batch: Int32Array,
  count: number,
  values: ArrayLike<number>,
  from: number,
  range: ArrayRange,
  { offset, firstSign }: TightForm,
): void {
  if (range.isInteger) {
    batch.set((values as Int32Array).subarray(from, from + count));
  } else {
    for (let index = 0; index < count; index++) {
      const value = values[from + index];
      batch[index] = typeof value === "number" && (value | 0) === value ? value : -(2 ** 31);
    }
  }
  // The top half of a Uint32Array has turned negative.
  if (offset !== 0 || firstSign !== 0) foldBatch(batch, count, range.min < 0 ? -TIGHT_LIMIT : 0, offset, firstSign);
}

function foldBatch(batch: Int32Array, count: number, least: number, offset: number, firstSign: number): void {
  for (let index = 0; index < count; index++) {
    const value = batch[index];
    let folded = (value - offset) | 0;
    if (firstSign !== 0) {
      folded = Math.imul(folded, -firstSign);
      folded = (folded << 1) ^ (folded >> 31);
    }
    batch[index] = value < least || value > TIGHT_LIMIT ? -1 : folded;
  }
}

/** Moves the batch to `target[from]` on. Returns false, having stored nothing, if a value does not fit there. */
export function storeBatch(
  batch: Int32Array,
  count: number,
  target: { [index: number]: number },
  from: number,
  { min, max, isInteger }: ArrayRange,
  { offset, firstSign }: TightForm,
): boolean {
  const isPlain = offset === 0 && firstSign === 0 && max >= 2 ** 31 - 1;
  if (!isPlain && !unfoldBatch(batch, count, min | 0, max | 0, offset, firstSign)) return false;
  if (count >= SHORT_ARRAY && (isInteger || !Array.isArray(target))) {
    (target as Int32Array).set(batch.subarray(0, count), from);
  } else {
    for (let index = 0; index < count; index++) target[from + index] = batch[index];
  }
  return true;
}

function unfoldBatch(
  batch: Int32Array,
  count: number,
  min: number,
  max: number,
  offset: number,
  firstSign: number,
): boolean {
  for (let index = 0; index < count; index++) {
    let value = batch[index];
    if (firstSign !== 0) value = Math.imul((value >> 1) ^ -(value & 1), -firstSign);
    value = (value + offset) | 0;
    if (value < min || value > max) return false;
    batch[index] = value;
  }
  return true;
}
