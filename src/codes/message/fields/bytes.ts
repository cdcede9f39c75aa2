import { checkBoolean, checkInteger, checkOptions, mustBe, toBytes } from "../../../bitio/arguments.js";
import type { BitReader } from "../../../bitio/readers/reader.js";
import { writeRun } from "../../../bitio/runs.js";
import type { BitWriter } from "../../../bitio/writers/writer.js";
import type { Code } from "../../code.js";
import { checkAlone, checkLength, fixedLength, lengthPrefix, MAX_LENGTH, tooLong } from "../core/lengths.js";
import { MessageCode, type Schema } from "../core/message-code.js";

/** How the end of some bytes or text is found: by a length before them, a NUL after them, or a fixed size. */
export type Framing =
  | {
      /** The most bytes allowed. The length comes first, in the least bits that hold this. */
      maxBytes: number;
      /** Store the length in this code instead. */
      lengthCode?: Code<number>;
      terminated?: false;
      fixedBytes?: undefined;
    }
  | {
      /** The most bytes allowed, not counting the NUL. */
      maxBytes: number;
      /** A NUL follows, and none may come before it. */
      terminated: true;
      lengthCode?: undefined;
      fixedBytes?: undefined;
    }
  | {
      /** Always this many bytes. Shorter text is filled up with NULs. */
      fixedBytes: number;
      maxBytes?: undefined;
      lengthCode?: undefined;
      terminated?: false;
    };

/** Writes the first `length` of `bytes`, and reads them back. */
export interface Frame {
  /** The most bytes that fit. */
  readonly limit: number;
  put(writer: BitWriter, bytes: Uint8Array, length: number): void;
  /** Checks the length against the limit and the input, and returns it. The reader is left at the first byte. */
  open(reader: BitReader): number;
  /** Passes over what follows the bytes. */
  close(reader: BitReader): void;
}

/** Up to here a loop is quicker than making a view for a block copy. */
export const SHORT_BYTES = 64;

function putBytes(writer: BitWriter, bytes: Uint8Array, length: number): void {
  if (length > SHORT_BYTES) writer.writeBytes(bytes.subarray(0, length));
  else for (let index = 0; index < length; index++) writer.writeBits(bytes[index], 8);
}

function terminatedFrame(limit: number, unitBytes: number): Frame {
  checkInteger("maxBytes", limit, 0, MAX_LENGTH);
  return {
    limit,
    put(writer, bytes, length) {
      checkLength(length, limit, "bytes");
      putBytes(writer, bytes, length);
      writeRun(writer, 0, unitBytes * 8);
    },
    open(reader) {
      const { bitPosition, bitOffset } = reader;
      let length = 0;
      while (reader.readBits(unitBytes * 8) !== 0) {
        length += unitBytes;
        if (length > limit) throw tooLong(limit, "bytes", "more before its NUL", bitOffset);
      }
      reader.undo(bitPosition);
      return reader.overflowed ? 0 : length;
    },
    close: (reader) => reader.skip(unitBytes * 8),
  };
}

/** The frame that `options` describe, for data whose NUL has `unitBytes` bytes. */
export function frameOf(options: Framing, unitBytes: number): Frame {
  const { maxBytes, fixedBytes, lengthCode, terminated = false } = checkOptions(options);
  if (checkBoolean("terminated", terminated)) {
    checkAlone("terminated", options, ["fixedBytes", "lengthCode"]);
    return terminatedFrame(maxBytes as number, unitBytes);
  }
  if (fixedBytes !== undefined) checkAlone("fixedBytes", options, ["maxBytes", "lengthCode"]);
  const limit = (fixedBytes ?? maxBytes) as number;
  const size =
    fixedBytes === undefined
      ? lengthPrefix("maxBytes", limit, "bytes", lengthCode)
      : fixedLength("fixedBytes", limit, "bytes");
  return {
    limit,
    put(writer, bytes, length) {
      size.put(writer, length);
      putBytes(writer, bytes, length);
    },
    open(reader) {
      const length = size.take(reader);
      // Skipping what is not there refuses it, or flags it.
      if (!reader.has(length * 8)) reader.skip(length * 8);
      return reader.overflowed ? 0 : length;
    },
    close() {},
  };
}

/**
 * Raw bytes.
 *
 * @example
 * bytes({ maxBytes: 255 }); // an 8-bit length, then the bytes
 * bytes({ fixedBytes: 16 });
 */
export function bytes(options: Framing): Schema<Uint8Array<ArrayBuffer>> {
  const frame = frameOf(options, 1);
  const { terminated } = options;
  return new MessageCode<Uint8Array<ArrayBuffer>>({
    put(writer, value) {
      const source = toBytes("value", value);
      if (terminated && source.includes(0)) {
        throw new RangeError(`value must have no NUL, got one at index ${source.indexOf(0)}`);
      }
      frame.put(writer, source, source.length);
    },
    take(reader) {
      const value = reader.readBytes(frame.open(reader));
      frame.close(reader);
      return value;
    },
  });
}

/** The value of a hex digit in either case. */
function hexDigit(text: string, index: number): number {
  const character = text.charCodeAt(index);
  return (character & 15) + 9 * (character >> 6);
}

/** A UUID in its usual spelling, as 16 bytes. Either case is written; lower case is read. */
export const uuid: Code<string> = /* @__PURE__ */ new MessageCode<string>({
  put(writer, value) {
    if (typeof value !== "string" || !/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(value)) {
      const message = mustBe("value", "a UUID of 8-4-4-4-12 hex digits", value);
      throw typeof value === "string" ? new RangeError(message) : new TypeError(message);
    }
    for (let index = 0; index < value.length; index += 2) {
      if (value[index] === "-") index++;
      writer.writeBits((hexDigit(value, index) << 4) | hexDigit(value, index + 1), 8);
    }
  },
  take(reader) {
    let text = "";
    for (let index = 0; index < 16; index++) {
      if (index >= 4 && index <= 10 && index % 2 === 0) text += "-";
      text += reader.readBits(8).toString(16).padStart(2, "0");
    }
    return text;
  },
});
