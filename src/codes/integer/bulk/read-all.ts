import { classOf, type IntegerArray } from "../../../bitio/arguments.js";
import { BATCH_LENGTH } from "../../../bitio/array-batch.js";
import type { BitReader } from "../../../bitio/readers/reader.js";
import { type Code, checkCode } from "../../code.js";
import { checkList, outOfRange } from "../codewords/codeword.js";
import { readShortBatch } from "./batch-reads.js";
import { type ArrayRange, FEW_VALUES, rangeOf, storeBatch, type TightPlan, tightPlan } from "./batches.js";

type Slots = { readonly length: number; [index: number]: unknown };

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
  const plan = reader.plainOrder ? tightPlan(code, target) : undefined;
  try {
    const done = plan ? readBatches(reader, code, target, plan) : 0;
    readSome(reader, code, target, done, target.length, plan?.range ?? rangeOf(target));
    if (reader.exhausted) {
      reader.position = start;
      // What the code gives for an overflow is the zero of its type. Each slot gets an object of its own.
      for (let index = 0; index < target.length; index++) target[index] = code.read(reader);
    }
  } catch (error) {
    reader.position = start;
    throw error;
  }
  return target;
}

/** Returns how many values it did. It stops short of a batch with a value that does not fit. */
function readBatches(reader: BitReader, code: Code<unknown>, target: Slots, { form, range }: TightPlan): number {
  let done = 0;
  while (done < target.length && !reader.exhausted) {
    const start = reader.position;
    const wanted = Math.min(BATCH_LENGTH, target.length - done);
    const count = readShortBatch(reader, form, wanted);
    if (!storeBatch(count, target as number[], done, range, form)) {
      reader.position = start;
      break;
    }
    done += count;
    if (count === wanted) continue;
    // The code itself takes the long codeword. Where two come in a row, more are likely.
    const end = Math.min(target.length, done + (count === 0 ? FEW_VALUES : 1));
    readSome(reader, code, target, done, end, range);
    done = end;
  }
  return done;
}

function readSome(
  reader: BitReader,
  code: Code<unknown>,
  target: Slots,
  from: number,
  to: number,
  range?: ArrayRange,
): void {
  if (range?.isInteger && to - from >= FEW_VALUES) {
    readIntegers(reader, code as Code, target as IntegerArray, from, to, range);
    return;
  }
  for (let index = from; index < to && !reader.exhausted; index++) {
    const start = reader.position;
    const value = code.read(reader);
    target[index] = value;
    if (target[index] !== value && !Object.is(target[index], value)) refuse(reader, start, target, index, value);
  }
}

/** Goes through a plain array, as a loop that stores into many kinds of typed array is slow for all of them. */
function readIntegers(
  reader: BitReader,
  code: Code,
  target: IntegerArray,
  from: number,
  to: number,
  range: ArrayRange,
): void {
  const { min, max } = range;
  const values: number[] = [];
  for (let first = from; first < to; first += BATCH_LENGTH) {
    const count = Math.min(BATCH_LENGTH, to - first);
    for (let index = 0; index < count; index++) {
      const start = reader.position;
      const value = code.read(reader);
      if (!(Number.isInteger(value) && value >= min && value <= max))
        refuse(reader, start, target, first + index, value);
      if (reader.exhausted) return;
      values[index] = value | 0;
    }
    values.length = count;
    // A Uint32Array takes the sign bit back as its top bit.
    target.set(values, first);
  }
}

/** A value that an overflow made up is no fault. */
function refuse(reader: BitReader, start: number, target: Slots, index: number, value: unknown): void {
  if (reader.exhausted) return;
  reader.position = start;
  throw outOfRange(reader, `value ${index} is ${value}, which the target ${classOf(target)} cannot hold`);
}
