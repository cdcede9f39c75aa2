import { classOf } from "../../bitio/arguments.js";
import { BATCH_LENGTH, sharedBatch } from "../../bitio/array-batch.js";
import type { BackwardWriter } from "../../bitio/backward-writer.js";
import { LsbReader } from "../../bitio/lsb-reader.js";
import { LsbWriter } from "../../bitio/lsb-writer.js";
import { MsbReader } from "../../bitio/msb-reader.js";
import { MsbWriter } from "../../bitio/msb-writer.js";
import type { BitReader } from "../../bitio/reader.js";
import { PIECE_WIDTH } from "../../bitio/widths.js";
import type { BitWriter } from "../../bitio/writer.js";
import type { Code } from "../code.js";
import { type ArrayRange, loadBatch, rangeOf, storeBatch, TIGHT_LIMIT } from "./batches.js";
import { checkCode, checkList, outOfRange } from "./codeword.js";
import { readTightly, writeTightly } from "./tight-loops.js";
import { type TightForm, tightFormOf } from "./traits.js";

/** Below this many values, setting up a tight loop costs more than it saves. */
const FEW_VALUES = 32;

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
  const plan = writer instanceof MsbWriter || writer instanceof LsbWriter ? tightPlan(code, values) : undefined;
  try {
    if (plan) writeBatches(writer, code as Code<unknown>, values as ArrayLike<number>, plan);
    else writeEach(writer, code, values, 0, values.length);
  } catch (error) {
    writer.undo(start);
    throw error;
  }
  if (writer.overflowed) writer.undo(start);
}

/**
 * Fills `target` with values of `code`, and returns it. A value that `target` cannot hold exactly is a `DecodeError`.
 * After a failure the reader is where it was, and `target` holds nothing of use: zeros, under `overflow: "flag"`.
 *
 * @example
 * readAll(reader, zigzag(rice(3)), new Int16Array(4));
 */
export function readAll<T, Target extends { readonly length: number; [index: number]: T }>(
  reader: BitReader,
  code: Code<T>,
  target: Target,
): Target {
  checkCode(code);
  checkList("target", target);
  const start = reader.position;
  const plan = reader instanceof MsbReader || reader instanceof LsbReader ? tightPlan(code, target) : undefined;
  try {
    const done = plan ? readBatches(reader, code as Code<unknown>, target as unknown as number[], plan) : 0;
    readEach(reader, code, target, done, target.length);
    if (reader.exhausted) {
      reader.position = start;
      // What the code gives for an overflow is the zero of its type.
      const zero = target.length > 0 ? code.read(reader) : undefined;
      for (let index = 0; index < target.length; index++) target[index] = zero as T;
    }
  } catch (error) {
    reader.position = start;
    throw error;
  }
  return target;
}

interface TightPlan {
  form: TightForm;
  range: ArrayRange;
}

function tightPlan(code: Code<unknown>, array: ArrayLike<unknown>): TightPlan | undefined {
  const form = tightFormOf(code);
  if (!form || array.length < FEW_VALUES || form.k > PIECE_WIDTH || Math.abs(form.offset) > TIGHT_LIMIT)
    return undefined;
  const range = rangeOf(array);
  return range && { form, range };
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
  const batch = sharedBatch();
  for (let from = 0; from < values.length && !writer.full; from += BATCH_LENGTH) {
    const count = Math.min(BATCH_LENGTH, values.length - from);
    loadBatch(batch, count, values, from, plan.range, plan.form);
    for (let index = 0; index < count; index++) {
      index = writeTightly(writer, plan.form, batch, index, count);
      // The code itself takes what the loop stopped at: it grows the memory, writes a long codeword, or throws.
      if (index < count) writeEach(writer, code, values, from + index, from + index + 1);
    }
  }
}

function readEach<T>(reader: BitReader, code: Code<T>, target: { [index: number]: T }, from: number, to: number): void {
  for (let index = from; index < to && !reader.exhausted; index++) {
    const start = reader.position;
    const value = code.read(reader);
    target[index] = value;
    if (target[index] !== value && !Object.is(target[index], value) && !reader.exhausted) {
      reader.position = start;
      throw outOfRange(reader, `value ${index} is ${value}, which the target ${classOf(target)} cannot hold`);
    }
  }
}

/** Returns how many values it did. It stops short of a batch with a value that does not fit. */
function readBatches(reader: BitReader, code: Code<unknown>, target: number[], { form, range }: TightPlan): number {
  const batch = sharedBatch();
  let done = 0;
  while (done < target.length && !reader.exhausted) {
    const start = reader.position;
    const wanted = Math.min(BATCH_LENGTH, target.length - done);
    const count = readTightly(reader, form, batch, wanted);
    if (!storeBatch(batch, count, target, done, range, form)) {
      reader.position = start;
      break;
    }
    done += count;
    if (count < wanted) readEach(reader, code, target, done, ++done);
  }
  return done;
}
