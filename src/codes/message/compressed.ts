import { type ByteSource, checkFunction, checkOptions, toBytes } from "../../bitio/arguments.js";
import { DecodeError } from "../../bitio/errors.js";
import { LsbReader } from "../../bitio/readers/lsb-reader.js";
import type { BitWriter } from "../../bitio/writers/writer.js";
import type { Code } from "../code.js";
import { failedOn } from "./core/faults.js";
import { checkLength, tooLong } from "./core/lengths.js";
import { contentStreams } from "./core/limits.js";
import { takeFlag } from "./core/listing.js";
import { adopt, MessageCode, type Schema } from "./core/message-code.js";
import { withScratch } from "./core/scratch.js";
import { frameOf } from "./fields/bytes.js";

/** Options of `compressed`. bitloom's one-call functions fit as they are: `{ compress: gzip, decompress: gunzip }`. */
export interface CompressedOptions {
  /** The most bytes that the field may take before compression. */
  maxBytes: number;
  compress(bytes: Uint8Array<ArrayBuffer>): ByteSource;
  /** It should stop at `maxOutputLength`. A longer result is refused in any case. */
  decompress(bytes: Uint8Array<ArrayBuffer>, options: { maxOutputLength: number }): ByteSource;
}

/** A field that is compressed with the caller's functions, or stored as it is if that is no larger. */
export function compressed<T>(code: Code<T>, options: CompressedOptions): Schema<T> {
  const inner = adopt("code", code);
  const { maxBytes, compress, decompress } = checkOptions(options) as CompressedOptions;
  checkFunction("compress", compress);
  checkFunction("decompress", decompress);
  const frame = frameOf({ maxBytes }, 1);

  function expand(packed: Uint8Array<ArrayBuffer>, bitOffset: number): Uint8Array {
    let plain: Uint8Array;
    try {
      plain = toBytes("the result of decompress", decompress(packed, { maxOutputLength: maxBytes }));
    } catch (cause) {
      throw failedOn("bad-compressed-field", "does not decompress", cause, bitOffset);
    }
    if (plain.length > maxBytes) throw tooLong(maxBytes, "bytes", plain.length, bitOffset);
    return plain;
  }

  /** Always on an LSB stream, so that the size is the same on every stream. */
  function contentOf(value: T): Uint8Array<ArrayBuffer> {
    return withScratch(({ writer }) => {
      // If `put` throws, the writer is not lent again.
      contentStreams.add(writer);
      inner.put(writer, value);
      contentStreams.delete(writer);
      return writer.finish();
    });
  }

  function putContent(writer: BitWriter, plain: Uint8Array<ArrayBuffer>): void {
    checkLength(plain.length, maxBytes, "bytes");
    const packed = toBytes("the result of compress", compress(plain));
    const stored = packed.length < plain.length ? packed : plain;
    writer.writeBit(stored === plain ? 0 : 1);
    frame.put(writer, stored, stored.length);
  }

  return new MessageCode<T>({
    put: (writer, value) => putContent(writer, contentOf(value)),
    take(reader) {
      const { bitOffset } = reader;
      const isPacked = takeFlag(reader, "compressed");
      const read = reader.readBytes(frame.open(reader));
      // An inspection would follow readers of these very bytes, but the field is one leaf whether it is packed or not.
      const stored = reader.watcher ? read.slice() : read;
      if (reader.overflowed) return inner.take(reader);
      const content = new LsbReader(isPacked ? expand(stored, bitOffset) : stored);
      contentStreams.add(content);
      try {
        const value = inner.take(content);
        content.align("zeros");
        content.expectEnd();
        return value;
      } catch (error) {
        // An offset in the content means nothing in the caller's input.
        if (error instanceof DecodeError) Object.assign(error, { bitOffset });
        throw error;
      }
    },
    change(value, baseline) {
      const [plain, old] = [contentOf(value), contentOf(baseline)];
      if (plain.length === old.length && plain.every((byte, index) => byte === old[index])) return undefined;
      return (writer) => putContent(writer, plain);
    },
    copy: inner.copy,
  });
}
