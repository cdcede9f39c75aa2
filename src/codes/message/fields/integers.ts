import { badNumber, checkInteger } from "../../../bitio/arguments.js";
import type { BitReader } from "../../../bitio/readers/reader.js";
import { MAX_WIDTH, powerOfTwo, significantBits } from "../../../bitio/widths.js";
import type { BitWriter } from "../../../bitio/writers/writer.js";
import type { Code } from "../../code.js";
import { refuseValue } from "../core/faults.js";
import { noField, numberCode, numberPut } from "../core/field-code.js";
import { MessageCode } from "../core/message-code.js";
import { fieldTaker, putField, stash } from "../core/wide-fields.js";

/** An integer from `min` to `max`, stored as its distance from `origin`. */
function integerCode(min: number, max: number, origin: number, width: number): Code<number> {
  const allowed = `an integer from ${min} to ${max}`;
  const takeStored = fieldTaker(width, min < origin);
  const takeRanged = (reader: BitReader): number => {
    const value = takeStored(reader) + origin;
    if (value > max) refuseValue(reader, width, allowed, value);
    return value;
  };
  const fillsField = origin === 0 && max - min === powerOfTwo(width) - 1;
  const fieldOf = (value: unknown): number =>
    typeof value === "number" && value >= min && value <= max && Math.floor(value) === value
      ? value - origin
      : noField();
  return numberCode({
    allowed,
    min,
    max,
    width,
    fieldOf,
    convertStashed() {
      stash[0] = fieldOf(stash[0]);
    },
    standsFor: (field) => field + origin,
    take: fillsField ? takeStored : takeRanged,
  });
}

/** An unsigned integer of 0 to 53 bits. */
export function uint(bits: number): Code<number> {
  return integerCode(0, powerOfTwo(checkInteger("bits", bits, 0, MAX_WIDTH)) - 1, 0, bits);
}

/** A two's complement integer of 1 to 53 bits. */
export function int(bits: number): Code<number> {
  const half = powerOfTwo(checkInteger("bits", bits, 1, MAX_WIDTH) - 1);
  return integerCode(-half, half - 1, 0, bits);
}

/** An integer from `min` to `max`, in the least bits that tell them apart: 7 for 0 to 100, none if they are equal. */
export function ranged(min: number, max: number): Code<number> {
  checkInteger("min", min, -Number.MAX_SAFE_INTEGER);
  checkInteger("max", max, min, Number.MAX_SAFE_INTEGER + Math.min(min, 0));
  return integerCode(min, max, min, significantBits(max - min));
}

function compactCode(maxBytes: number, signed: boolean): Code<number> {
  const range = powerOfTwo(checkInteger("maxBytes", maxBytes, 1, 6) * 8);
  const min = signed ? -range / 2 : 0;
  const allowed = `an integer from ${min} to ${min + range - 1}`;
  const bytesForStashed = (): number => {
    const magnitude = (stash[0] < 0 ? -stash[0] - 1 : stash[0]) * (signed ? 2 : 1);
    let count = 1;
    for (let limit = 256; magnitude >= limit; limit *= 256) count++;
    return count;
  };
  const countWidth = significantBits(maxBytes - 1);
  function putStashed(writer: BitWriter): void {
    const fits = Number.isInteger(stash[0]) && stash[0] >= min && stash[0] < min + range;
    if (!fits) throw badNumber("value", allowed, stash[0]);
    const count = bytesForStashed();
    writer.writeBits(count - 1, countWidth);
    putField(writer, count * 8);
  }
  return new MessageCode<number>({
    put: numberPut(allowed, putStashed),
    putStashed,
    scalar: { width: 0 },
    take(reader) {
      const count = reader.readBits(countWidth) + 1;
      if (count > maxBytes) refuseValue(reader, countWidth, `of at most ${maxBytes} bytes`, count);
      stash[0] = signed ? reader.readSigned(count * 8) : reader.readBits(count * 8);
      if (bytesForStashed() < count) refuseOverlong(reader, count, stash[0]);
      return stash[0];
    },
  });
}

export function refuseOverlong(reader: BitReader, count: number, value: number | bigint): void {
  refuseValue(reader, count * 8, `one that needs all of its ${count} bytes`, value);
}

/** An unsigned integer of up to `maxBytes` bytes (1 to 6), without its leading zero bytes. */
export function compactUint(maxBytes: number = 4): Code<number> {
  return compactCode(maxBytes, false);
}

/** A two's complement integer of up to `maxBytes` bytes (1 to 6), without its leading sign bytes. */
export function compactInt(maxBytes: number = 4): Code<number> {
  return compactCode(maxBytes, true);
}
