import { BATCH_LENGTH } from "../../../bitio/array-batch.js";
import type { BackwardWriter } from "../../../bitio/writers/backward-writer.js";
import type { BitWriter } from "../../../bitio/writers/writer.js";
import { type Code, checkCode } from "../../code.js";
import { checkList } from "../codewords/codeword.js";
import { writeShortBatch } from "./batch-writes.js";
import { loadBatch, type TightPlan, tightPlan } from "./batches.js";

/**
 * Writes every value with `code`, or nothing at all. No count is stored. On a `BackwardWriter` the list goes on
 * whole, so that `readAll` gives it back in its own order.
 *
 * Unary, Rice, Elias gamma and the exp-Golomb codes run in a tight loop, also under `zigzag` and `offset`.
 *
 * @example
 * writeAll(writer, zigzag(rice(3)), Int16Array.of(4, -2, 0, 7));
 */
export function writeAll<T>(writer: BitWriter | BackwardWriter, code: Code<T>, values: ArrayLike<NoInfer<T>>): void {
  checkCode(code);
  checkList("values", values);
  if ("push" in writer) {
    writer.push({ write: (staging) => writeAll(staging, code, values) }, undefined);
    return;
  }
  const start = writer.bitPosition;
  const plan = writer.plainOrder ? tightPlan(code, values) : undefined;
  try {
    if (plan) writeBatches(writer, code as Code<unknown>, values as ArrayLike<number>, plan);
    else writeEach(writer, code, values, 0, values.length);
  } catch (error) {
    writer.undo(start);
    throw error;
  }
  if (writer.overflowed) writer.undo(start);
}

function writeEach<T>(writer: BitWriter, code: Code<T>, values: ArrayLike<T>, from: number, to: number): void {
  let index = from;
  try {
    for (; index < to && !writer.full; index++) code.write(writer, values[index]);
  } catch (error) {
    if (error instanceof RangeError) throw new RangeError(`values[${index}]: ${error.message}`, { cause: error });
    if (error instanceof TypeError) throw new TypeError(`values[${index}]: ${error.message}`, { cause: error });
    throw error;
  }
}

function writeBatches(writer: BitWriter, code: Code<unknown>, values: ArrayLike<number>, plan: TightPlan): void {
  for (let from = 0; from < values.length && !writer.full; from += BATCH_LENGTH) {
    const count = Math.min(BATCH_LENGTH, values.length - from);
    loadBatch(count, values, from, plan.range, plan.form);
    for (let index = 0; index < count; index++) {
      index = writeShortBatch(writer, plan.form, index, count);
      // The code itself takes what the loop stopped at: it grows the memory, writes a long codeword, or throws.
      if (index < count) writeEach(writer, code, values, from + index, from + index + 1);
    }
  }
}
