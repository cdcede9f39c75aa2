import { checkFunction, checkOptions, mustBe } from "../../bitio/arguments.js";
import { DecodeError } from "../../bitio/errors.js";
import type { BitReader } from "../../bitio/readers/reader.js";
import type { BitWriter } from "../../bitio/writers/writer.js";
import type { Code } from "../code.js";
import { failedOn, offsetBefore, refuse } from "./core/faults.js";
import { adopt, checkValue, type Input, MessageCode, type Schema } from "./core/message-code.js";
import { formOf, isWrittenAs, rewritten } from "./core/scratch.js";

/**
 * A field that always holds `value`, such as a magic number or a version. Anything else is refused in both
 * directions. It may be left out when writing.
 */
export function constant<T, const Value extends T>(code: Code<T>, value: Value): Code<Value | undefined> {
  const inner = adopt("code", code);
  checkValue("the constant", inner, value);
  const fixed = inner.copy(value);
  const allowed = `the constant ${typeof value === "string" ? JSON.stringify(value) : String(value)}`;
  // A code that rounds may write what it has read as other bits than it read.
  const forms = [formOf(inner.put, value), formOf(inner.put, fixed), formOf(inner.put, rewritten(inner, fixed))];
  const matches = (given: T): boolean => given === fixed || isWrittenAs(inner.put, given, forms);
  return new MessageCode<Value | undefined>({
    put(writer, given) {
      if (given !== undefined && !matches(given)) throw new RangeError(mustBe("value", allowed, given));
      inner.put(writer, fixed);
    },
    take(reader) {
      const { bitOffset } = reader;
      const found = inner.take(reader);
      if (!matches(found)) {
        refuse(reader, new DecodeError("wrong-constant", mustBe("value", allowed, found), bitOffset));
      }
      return found as Value;
    },
  });
}

function takeBits(reader: BitReader, width: number): number {
  return reader.readBits(width);
}

/**
 * A field followed by zeros, so that its own length is a whole number of bytes. That does not depend on where it
 * starts, so `bitLength` holds everywhere. Inside a `delta` nothing is padded.
 */
export function padded<T>(code: Code<T>): Schema<T> {
  const inner = adopt("code", code);
  const pad = (writer: BitWriter, start: number): void => writer.writeBits(0, (start - writer.bitPosition) & 7);

  function put(writer: BitWriter, value: T): void {
    const start = writer.bitPosition;
    inner.put(writer, value);
    pad(writer, start);
  }

  function putStashed(writer: BitWriter): void {
    const start = writer.bitPosition;
    inner.putStashed(writer);
    pad(writer, start);
  }

  function take(reader: BitReader): T {
    const start = reader.bitPosition;
    const value = inner.take(reader);
    const width = (start - reader.bitPosition) & 7;
    const fill =
      reader.watcher && width > 0
        ? reader.watcher.list(reader, "padding", "part", takeBits, width)
        : reader.readBits(width);
    if (fill !== 0) {
      throw new DecodeError("bad-padding", "value must be padded with zeros", offsetBefore(reader, width));
    }
    return value;
  }

  return new MessageCode<T>({
    put,
    take,
    putStashed: inner.takesStashed ? putStashed : undefined,
    scalar: inner.scalar && { width: 0 },
    copy: inner.copy,
    change: inner.change,
    takeChange: inner.takeChange,
  });
}

/** How `mapped` turns the user's own type into what a code stores, and back. */
export interface Mapping<Stored, Own> {
  encode(value: Own): Stored | Input<Stored>;
  /** If this throws, the input is refused with a `DecodeError` whose `cause` is what it threw. */
  decode(stored: Stored): Own;
}

/**
 * `code`, for values of the user's own type.
 *
 * @example
 * mapped(uint(48), { encode: (date: Date) => date.getTime(), decode: (time) => new Date(time) });
 */
export function mapped<Stored, Own>(code: Code<Stored>, mapping: Mapping<NoInfer<Stored>, Own>): Code<Own> {
  const inner = adopt("code", code);
  checkFunction("encode", checkOptions(mapping).encode);
  checkFunction("decode", mapping.decode);
  const encode = (value: Own): Stored => mapping.encode(value) as Stored;

  function decode(reader: BitReader, bitOffset: number, stored: Stored): Own {
    try {
      return mapping.decode(stored);
    } catch (cause) {
      refuse(reader, failedOn("value-refused", "was refused", cause, bitOffset));
      return undefined as Own;
    }
  }

  return new MessageCode<Own>({
    put: (writer, value) => inner.put(writer, encode(value)),
    take: (reader) => decode(reader, reader.bitOffset, inner.take(reader)),
    copy: (baseline) => mapping.decode(inner.copy(encode(baseline))),
    change: (value, baseline) => inner.change(encode(value), encode(baseline)),
    takeChange: (reader, baseline) => decode(reader, reader.bitOffset, inner.takeChange(reader, encode(baseline))),
  });
}
