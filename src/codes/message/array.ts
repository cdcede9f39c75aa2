import { checkInteger, checkOptions, mustBe } from "../../bitio/arguments.js";
import { DecodeError } from "../../bitio/errors.js";
import type { BitReader } from "../../bitio/readers/reader.js";
import type { BitWriter } from "../../bitio/writers/writer.js";
import type { Code } from "../code.js";
import { within } from "../paths.js";
import { offsetBefore, refuse } from "./core/faults.js";
import { checkAlone, fixedLength, lengthPrefix, tooLong } from "./core/lengths.js";
import {
  allowsEmpty,
  countEmpty,
  enterRepeater,
  leaveRepeater,
  MAX_ELEMENTS,
  MAX_EMPTY_ELEMENTS,
  tooManyEmpty,
} from "./core/limits.js";
import { takeMember } from "./core/listing.js";
import { adopt, type Change, MessageCode, type Schema } from "./core/message-code.js";
import { stash } from "./core/wide-fields.js";
import { putDeltas, takeMemberDelta } from "./delta.js";
import { isList } from "./struct.js";

/** Options of `array`: a greatest length, or a fixed one. */
export type ArrayOptions = (
  | {
      /** The most elements allowed. The length comes first, in the least bits that hold this. */
      maxLength: number;
      /** Store the length in this code instead. */
      lengthCode?: Code<number>;
      length?: undefined;
    }
  | {
      /** Always this many elements, so no length is stored. */
      length: number;
      maxLength?: undefined;
      lengthCode?: undefined;
    }
) & {
  /** The most elements of no bits in a message, which no input bounds. The default is 2^22, or `length` if that is more. */
  maxEmptyElements?: number;
};

/** Reading stops to look at the limits after the first element, and then after this many. */
const STRETCH = 65536;

function lengthOf(value: unknown): number {
  if (isList(value)) return value.length;
  throw new TypeError(mustBe("value", "an array", value));
}

/**
 * Elements of one code.
 *
 * @example
 * array(player, { maxLength: 64 });
 * array(float32, { length: 16 });
 */
export function array<T>(element: Code<T>, options: ArrayOptions): Schema<T[]> {
  const code = adopt("element", element);
  const { bare } = code;
  const hasFixedWidth = (bare.scalar?.width ?? 0) > 0;
  const { length, maxLength, lengthCode, maxEmptyElements } = checkOptions(options);
  if (length !== undefined) checkAlone("length", options, ["maxLength", "lengthCode"]);
  const size =
    length === undefined
      ? lengthPrefix("maxLength", maxLength as number, "elements", lengthCode)
      : fixedLength("length", length, "elements");

  const maxEmpty = checkInteger("maxEmptyElements", maxEmptyElements ?? Math.max(MAX_EMPTY_ELEMENTS, length ?? 0), 0);

  /** Writes `count` of `elements` whole. The first is the array's number `first`. */
  function putElements(writer: BitWriter, elements: T[], count: number, first: number): void {
    let index = 0;
    try {
      // A loop that sees only numbers leaves them unboxed.
      for (; bare.takesStashed && index < count; index++) {
        const member = elements[index];
        if (typeof member === "number") {
          stash[0] = member;
          bare.putStashed(writer);
        } else {
          bare.put(writer, member);
        }
      }
      for (; index < count; index++) bare.put(writer, elements[index]);
    } catch (error) {
      throw code.faultAt(error, first + index);
    }
  }

  /** `putElements`, held to the limit on elements of no bits. */
  function putCounted(writer: BitWriter, elements: T[], count: number, first: number): void {
    const start = writer.bitPosition;
    const wasInside = enterRepeater();
    try {
      putElements(writer, elements, count, first);
    } finally {
      leaveRepeater(wasInside);
    }
    const empty = count - (writer.bitPosition - start);
    if (empty > 0 && !writer.overflowed && !countEmpty(empty, maxEmpty)) throw new RangeError(tooManyEmpty(maxEmpty));
  }

  function put(writer: BitWriter, value: T[]): void {
    const count = lengthOf(value);
    size.put(writer, count);
    if (hasFixedWidth) putElements(writer, value, count, 0);
    else putCounted(writer, value, count, 0);
  }

  /** Elements that the baseline has are deltas, and the others go whole. */
  function change(value: T[], baseline: T[]): Change | undefined {
    const count = lengthOf(value);
    const shared = Math.min(count, baseline.length);
    let changes: (Change | undefined)[] | undefined;
    let index = 0;
    try {
      for (; index < shared; index++) {
        const found = code.change(value[index], baseline[index]);
        if (!found) continue;
        changes ??= new Array(shared);
        changes[index] = found;
      }
    } catch (error) {
      throw within(error, index);
    }
    if (!changes && count === baseline.length) return undefined;
    return (writer) => {
      size.put(writer, count);
      const wasInside = enterRepeater();
      try {
        putDeltas(writer, changes, shared);
        putCounted(writer, Array.prototype.slice.call(value, shared, count), count - shared, shared);
      } finally {
        leaveRepeater(wasInside);
      }
    };
  }

  /** Adds elements to `result` until it has `end`. Says whether the array goes on, which an overflow may prevent. */
  function takeElements(reader: BitReader, result: T[], end: number, baseline: T[] | undefined): boolean {
    const isBare = baseline === undefined && reader.watcher === undefined;
    try {
      for (let index = result.length; index < end; index++) {
        if (reader.overflowed && length === undefined) return false;
        if (isBare) result.push(bare.take(reader));
        else if (baseline && index < baseline.length)
          result.push(takeMemberDelta(reader, index, code, baseline[index]));
        else result.push(takeMember(reader, index, code.take));
      }
    } catch (error) {
      throw isBare ? code.faultAt(error, result.length) : within(error, result.length);
    }
    return true;
  }

  function refuseEmpty(reader: BitReader, bits: number): void {
    refuse(reader, new DecodeError("length-limit", tooManyEmpty(maxEmpty), offsetBefore(reader, bits)));
  }

  /** Refuses an array of `count` as soon as it is sure to pass a limit. `done` of them took `bits`. */
  function checkProgress(reader: BitReader, count: number, done: number, bits: number): void {
    if (done >= MAX_ELEMENTS) throw tooLong(MAX_ELEMENTS, "elements", count, offsetBefore(reader, bits));
    if (bits < done && !allowsEmpty(count - bits - reader.bitsLeft, maxEmpty)) refuseEmpty(reader, bits);
  }

  function take(reader: BitReader, baseline?: T[]): T[] {
    const count = size.take(reader);
    const start = reader.position;
    // It grows with what is really there, never by the declared length.
    const result: T[] = [];
    const wasInside = enterRepeater();
    try {
      let end = count > STRETCH ? 1 : count;
      while (takeElements(reader, result, end, baseline) && end < count) {
        checkProgress(reader, count, end, reader.position - start);
        end = Math.min(count, end + STRETCH, MAX_ELEMENTS);
      }
    } finally {
      leaveRepeater(wasInside);
    }
    const bits = reader.position - start;
    if (bits < result.length && !countEmpty(result.length - bits, maxEmpty)) refuseEmpty(reader, bits);
    return result;
  }

  return new MessageCode<T[]>({
    put,
    take,
    change,
    copy: (baseline) => Array.from(baseline, (each) => code.copy(each)),
  });
}
