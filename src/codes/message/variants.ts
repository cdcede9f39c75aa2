import { mustBe } from "../../bitio/arguments.js";
import type { BitReader } from "../../bitio/readers/reader.js";
import type { BitWriter } from "../../bitio/writers/writer.js";
import type { Code } from "../code.js";
import { within } from "../paths.js";
import { takeFlag, takeMember } from "./core/listing.js";
import { adopt, type Change, type Infer, MessageCode, type Schema } from "./core/message-code.js";
import { enumeration } from "./fields/choices.js";
import { namedCodes } from "./struct.js";

/** A value or `undefined`, after one bit that says which. In a `struct`, the property may be left out. */
export function optional<T>(code: Code<T>): Schema<T | undefined> {
  const inner = adopt("code", code);

  function put(writer: BitWriter, value: T | undefined): void {
    writer.writeBits(value === undefined ? 0 : 1, 1);
    if (value !== undefined) inner.put(writer, value);
  }

  function change(value: T | undefined, baseline: T | undefined): Change | undefined {
    if (value === undefined || baseline === undefined) {
      return value === baseline ? undefined : (writer) => put(writer, value);
    }
    const innerChange = inner.change(value, baseline);
    if (!innerChange) return undefined;
    return (writer) => {
      writer.writeBits(1, 1);
      innerChange(writer);
    };
  }

  function take(reader: BitReader, baseline?: T): T | undefined {
    if (takeFlag(reader, "present") === 0) return undefined;
    return baseline === undefined ? inner.take(reader) : inner.takeChange(reader, baseline);
  }

  return new MessageCode<T | undefined>({
    put,
    take,
    putStashed: inner.takesStashed
      ? (writer) => {
          writer.writeBits(1, 1);
          inner.putStashed(writer);
        }
      : undefined,
    scalar: inner.scalar && { width: 0 },
    change,
    copy: (baseline) => (baseline === undefined ? undefined : inner.copy(baseline)),
  });
}

/** The values of a `union` of these variants: the name of one as `type`, and its `value`. */
export type UnionValue<Variants> = { [K in keyof Variants]: { type: K; value: Infer<Variants[K]> } }[keyof Variants];

interface Tagged {
  type: string;
  value: unknown;
}

/**
 * One of several named codes, after its index in the least bits.
 *
 * @example
 * const command = union({ move: tuple(int(8), int(8)), say: string({ maxBytes: 80 }) });
 * command.write(writer, { type: "say", value: "hello" });
 */
export function union<Variants extends Record<string, Code<unknown>>>(
  variants: Variants,
): Schema<UnionValue<Variants>> {
  const codes = new Map(namedCodes("variants", variants));
  if (codes.size === 0) throw new RangeError("variants must have one or more codes, got none");
  const tag = adopt("tag", enumeration([...codes.keys()]));
  const codeOf = (type: string): MessageCode<unknown> => codes.get(type) as MessageCode<unknown>;

  function check(tagged: Tagged): Tagged {
    if (typeof tagged === "object" && tagged !== null) return tagged;
    throw new TypeError(mustBe("value", "an object with a type and a value", tagged));
  }

  /** Writes the tag, and then `value` whole, or else its `change`. */
  function putVariant(writer: BitWriter, type: string, value: unknown, change?: Change): void {
    let key = "type";
    try {
      tag.put(writer, type);
      key = "value";
      if (change) change(writer);
      else codeOf(type).put(writer, value);
    } catch (error) {
      throw within(error, key);
    }
  }

  function put(writer: BitWriter, tagged: Tagged): void {
    const { type, value } = check(tagged);
    putVariant(writer, type, value);
  }

  function change(tagged: Tagged, baseline: Tagged): Change | undefined {
    const { type, value } = check(tagged);
    if (type !== baseline.type) return (writer) => putVariant(writer, type, value);
    try {
      const innerChange = codeOf(type).change(value, baseline.value);
      return innerChange && ((writer) => putVariant(writer, type, value, innerChange));
    } catch (error) {
      throw within(error, "value");
    }
  }

  function take(reader: BitReader, baseline?: Tagged): Tagged {
    let key = "type";
    try {
      const type = takeMember(reader, key, tag.take);
      key = "value";
      const code = codeOf(type);
      // An inspection lists the value under its variant's name, which says more in a chart.
      if (baseline?.type === type) return { type, value: takeMember(reader, type, code.takeChange, baseline.value) };
      return { type, value: takeMember(reader, type, code.take) };
    } catch (error) {
      throw within(error, key);
    }
  }

  return new MessageCode<Tagged>({
    put,
    take,
    change,
    copy: ({ type, value }) => ({ type, value: codeOf(type).copy(value) }),
  }) as Code<unknown> as Schema<UnionValue<Variants>>;
}
