// Between the caller's array and the batch of unsigned int32 values that the tight loops work on.
import { classOf } from "../../../bitio/arguments.js";
import { BATCH_LENGTH, SHORT_ARRAY } from "../../../bitio/array-batch.js";
import type { Code } from "../../code.js";
import { type TightForm, tightFormOf } from "../codewords/traits.js";

/** Holds nothing between calls. It is not the streams' batch, as V8 folds no constant that another chunk imports. */
export const batch = {} as { values: Int32Array };

/** Values and offsets within ± this cannot overflow an int32 when they are combined and their sign is folded in. */
const TIGHT_LIMIT = 0x10000000;

/** Below this many values, setting up a batch costs more than it saves. */
export const FEW_VALUES = 32;

/** The integers that an array holds exactly. */
export interface ArrayRange {
  min: number;
  max: number;
  /** Whether it is an integer typed array, which the engine converts to and from the batch. */
  isInteger: boolean;
}

/** `undefined` for an array that the tight loops do not serve. */
export function rangeOf(array: ArrayLike<unknown>): ArrayRange | undefined {
  const kind = classOf(array);
  if (kind === "Array" || kind === "Float64Array") return { min: -(2 ** 53), max: 2 ** 53, isInteger: false };
  if (!ArrayBuffer.isView(array)) return undefined;
  const size = 256 ** (array.byteLength / array.length);
  if (kind.startsWith("Int")) return { min: -size / 2, max: size / 2 - 1, isInteger: true };
  return kind.startsWith("Uint") ? { min: 0, max: size - 1, isInteger: true } : undefined;
}

/** Fills the batch from `values[from]` on. A value that the tight loop must leave to the code becomes negative. */
export function loadBatch(
  count: number,
  values: ArrayLike<number>,
  from: number,
  range: ArrayRange,
  { offset, firstSign }: TightForm,
): void {
  if (range.isInteger) {
    batch.values.set((values as Int32Array).subarray(from, from + count));
  } else {
    for (let index = 0; index < count; index++) {
      const value = values[from + index];
      batch.values[index] = typeof value === "number" && (value | 0) === value ? value : -(2 ** 31);
    }
  }
  // The top half of a Uint32Array has turned negative.
  if (offset !== 0 || firstSign !== 0) foldBatch(count, range.min < 0 ? -TIGHT_LIMIT : 0, offset, firstSign);
}

function foldBatch(count: number, least: number, offset: number, firstSign: number): void {
  const min = least | 0;
  const max = TIGHT_LIMIT | 0;
  const shift = offset | 0;
  const factor = (0 - firstSign) | 0;
  for (let index = 0, end = count | 0; index < end; index = (index + 1) | 0) {
    const value = batch.values[index];
    let folded = (value - shift) | 0;
    if (factor !== 0) {
      folded = Math.imul(folded, factor);
      folded = (folded << 1) ^ (folded >> 31);
    }
    batch.values[index] = value < min || value > max ? -1 : folded;
  }
}

/** Moves the batch to `target[from]` on. Returns false, having stored nothing, if a value does not fit there. */
export function storeBatch(
  count: number,
  target: { [index: number]: number },
  from: number,
  { min, max, isInteger }: ArrayRange,
  { offset, firstSign }: TightForm,
): boolean {
  const isPlain = offset === 0 && firstSign === 0 && max >= 2 ** 31 - 1;
  if (!isPlain && !unfoldBatch(count, min, max, offset, firstSign)) return false;
  if (count >= SHORT_ARRAY && (isInteger || !Array.isArray(target))) {
    (target as Int32Array).set(batch.values.subarray(0, count), from);
  } else {
    for (let index = 0; index < count; index++) target[from + index] = batch.values[index];
  }
  return true;
}

function unfoldBatch(count: number, least: number, most: number, offset: number, firstSign: number): boolean {
  const min = Math.max(least, -(2 ** 31)) | 0;
  const max = Math.min(most, 2 ** 31 - 1) | 0;
  const shift = offset | 0;
  const factor = (0 - firstSign) | 0;
  for (let index = 0, end = count | 0; index < end; index = (index + 1) | 0) {
    let value = batch.values[index];
    if (factor !== 0) value = Math.imul((value >> 1) ^ (0 - (value & 1)), factor);
    value = (value + shift) | 0;
    if (value < min || value > max) return false;
    batch.values[index] = value;
  }
  return true;
}

/** How a code and an array go through the tight loops. */
export interface TightPlan {
  form: TightForm;
  range: ArrayRange;
}

/** `undefined` if the code or the array has no tight loop. Otherwise the batch is ready. */
export function tightPlan(code: Code<unknown>, array: ArrayLike<unknown>): TightPlan | undefined {
  const form = tightFormOf(code);
  if (!form || array.length < FEW_VALUES || Math.abs(form.offset) > TIGHT_LIMIT) return undefined;
  batch.values ??= new Int32Array(BATCH_LENGTH);
  const range = rangeOf(array);
  return range && { form, range };
}
