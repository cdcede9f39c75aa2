import type { BitOrder } from "../../bitio/conventions.js";
import { DecodeError } from "../../bitio/errors.js";
import { LsbReader } from "../../bitio/readers/lsb-reader.js";
import { LsbWriter } from "../../bitio/writers/lsb-writer.js";
import type { BitWriter } from "../../bitio/writers/writer.js";
import type { Code } from "../code.js";
import { offsetBefore } from "./core/faults.js";
import { adopt, MessageCode } from "./core/message-code.js";

function inByteOrder<T>(code: Code<T>, order: BitOrder): Code<T> {
  const inner = adopt("code", code);
  const width = inner.scalar?.width ?? 0;
  if (width === 0 || width % 8 !== 0) {
    throw new RangeError("code must be a number of fixed width in whole bytes, such as uint(16), int64 or float32");
  }
  // The number passes through these bytes, low byte first.
  const bytes = new Uint8Array(width / 8);
  const staging = new LsbWriter({ buffer: bytes });
  const restaging = new LsbReader(bytes);
  const last = bytes.length - 1;
  const putStaged = (writer: BitWriter): void => {
    for (let step = 0; step <= last; step++) writer.writeBits(bytes[order === "lsb" ? step : last - step], 8);
  };
  return new MessageCode<T>({
    scalar: { width: 0 },
    put(writer, value) {
      staging.reset();
      inner.put(staging, value);
      putStaged(writer);
    },
    putStashed(writer) {
      staging.reset();
      inner.putStashed(staging);
      putStaged(writer);
    },
    take(reader) {
      for (let step = 0; step <= last; step++) bytes[order === "lsb" ? step : last - step] = reader.readBits(8);
      if (reader.overflowed) bytes.fill(0);
      restaging.reset();
      try {
        return inner.take(restaging);
      } catch (error) {
        const { code, message } = error as DecodeError;
        throw new DecodeError(code, message, offsetBefore(reader, width));
      }
    },
  });
}

/** A number of whole bytes with its low byte first, on any stream: `littleEndian(uint(16))`. */
export function littleEndian<T extends number | bigint>(code: Code<T>): Code<T> {
  return inByteOrder(code, "lsb");
}

/** A number of whole bytes with its high byte first, on any stream: `bigEndian(float32)`. */
export function bigEndian<T extends number | bigint>(code: Code<T>): Code<T> {
  return inByteOrder(code, "msb");
}
