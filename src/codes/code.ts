import type { BitReader } from "../bitio/reader.js";
import type { BitWriter } from "../bitio/writer.js";

/** Turns a value into fields and back. Anything with these three methods works with every stream and helper. */
export interface Code<T = number> {
  /** Writes `value` whole, or leaves the writer as it was. */
  write(writer: BitWriter, value: T): void;
  /** Reads a value whole, or leaves the reader as it was. */
  read(reader: BitReader): T;
  /** How many bits `write` takes for `value`. */
  bitLength(value: T): number;
}

/** Makes a code of several fields all-or-nothing: if one fails or overflows, those before it are taken back. */
export function atomic<T>(code: Code<T>): Code<T> {
  return {
    write(writer, value) {
      const start = writer.bitPosition;
      try {
        code.write(writer, value);
      } catch (error) {
        writer.undo(start);
        throw error;
      }
      if (writer.overflowed) writer.undo(start);
    },
    read(reader) {
      const start = reader.bitPosition;
      try {
        const value = code.read(reader);
        if (reader.overflowed) reader.undo(start);
        return value;
      } catch (error) {
        reader.undo(start);
        throw error;
      }
    },
    bitLength: (value) => code.bitLength(value),
  };
}
