import { mustBe } from "../../../bitio/arguments.js";
import type { BitReader } from "../../../bitio/readers/reader.js";
import type { BitWriter } from "../../../bitio/writers/writer.js";
import type { Code } from "../../code.js";
import { MessageCode } from "../core/message-code.js";
import { refuseOverlong } from "./integers.js";

/** A 64-bit word on its way in or out, high byte first. Going through memory allocates no `bigint`. */
export const word: DataView = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** Writes the low `count` bytes of `word` as one field. */
export function putWord(writer: BitWriter, count: number): void {
  for (let step = 0; step < count; step++) {
    writer.writeBits(word.getUint8(writer.lowBitFirst ? 7 - step : 8 - count + step), 8);
  }
}

/** Reads one field into the low `count` bytes of `word`. */
export function takeWord(reader: BitReader, count: number): void {
  for (let step = 0; step < count; step++) {
    word.setUint8(reader.order === "lsb" ? 7 - step : 8 - count + step, reader.readBits(8));
  }
}

/** The byte that stands for everything above byte `index` of `word`. */
function fillAbove(index: number, signed: boolean): number {
  return signed ? (word.getInt8(index) >> 7) & 0xff : 0;
}

function significantBytes(signed: boolean): number {
  let first = 0;
  while (first < 7 && word.getUint8(first) === fillAbove(first + 1, signed)) first++;
  return 8 - first;
}

function bigintCode(signed: boolean, compact: boolean): Code<bigint> {
  const min = signed ? -(2n ** 63n) : 0n;
  const max = min + 2n ** 64n - 1n;
  const allowed = `a bigint from ${min} to ${max}`;
  return new MessageCode<bigint>({
    put(writer, value) {
      if (typeof value !== "bigint") throw new TypeError(mustBe("value", allowed, value));
      if (value < min || value > max) throw new RangeError(mustBe("value", allowed, value));
      word.setBigInt64(0, value);
      const count = compact ? significantBytes(signed) : 8;
      if (compact) writer.writeBits(count - 1, 3);
      putWord(writer, count);
    },
    take(reader) {
      const count = compact ? reader.readBits(3) + 1 : 8;
      takeWord(reader, count);
      for (let index = 0; index < 8 - count; index++) word.setUint8(index, fillAbove(8 - count, signed));
      const value = signed ? word.getBigInt64(0) : word.getBigUint64(0);
      if (compact && significantBytes(signed) < count) refuseOverlong(reader, count, value);
      return value;
    },
    scalar: { width: compact ? 0 : 64 },
  });
}

/** An unsigned 64-bit integer. */
export const uint64: Code<bigint> = /* @__PURE__ */ bigintCode(false, false);

/** A two's complement 64-bit integer. */
export const int64: Code<bigint> = /* @__PURE__ */ bigintCode(true, false);

/** An unsigned 64-bit integer without its leading zero bytes. */
export const compactUint64: Code<bigint> = /* @__PURE__ */ bigintCode(false, true);

/** A two's complement 64-bit integer without its leading sign bytes. */
export const compactInt64: Code<bigint> = /* @__PURE__ */ bigintCode(true, true);
