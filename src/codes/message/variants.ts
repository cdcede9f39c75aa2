import { mustBe } from "../../bitio/arguments.js";
import type { BitReader } from "../../bitio/readers/reader.js";
import type { BitWriter } from "../../bitio/writers/writer.js";
import type { Code } from "../code.js";
import { within } from "./core/faults.js";
import { adopt, type Infer, MessageCode, type Schema } from "./core/message-code.js";
import { enumeration } from "./fields/choices.js";
import { namedCodes } from "./struct.js";

/** A value or `undefined`, after one bit that says which. In a `struct`, the property may be left out. */
export function optional<T>(code: Code<T>): Schema<T | undefined> {
  const inner = adopt("code", code);

  function put(writer: BitWriter, value: T | undefined, baseline?: T): void {
    writer.writeBits(value === undefined ? 0 : 1, 1);
    if (value === undefined) return;
    if (baseline === undefined) inner.put(writer, value);
    else inner.putChange(writer, value, baseline);
  }

  function take(reader: BitReader, baseline?: T): T | undefined {
    if (reader.readBits(1) === 0) return undefined;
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
    same: (value, baseline) =>
      value === undefined || baseline === undefined ? value === baseline : inner.same(value, baseline),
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

  function put(writer: BitWriter, tagged: Tagged, baseline?: Tagged): void {
    if (typeof tagged !== "object" || tagged === null) {
      throw new TypeError(mustBe("value", "an object with a type and a value", tagged));
    }
    const { type, value } = tagged;
    let key = "type";
    try {
      tag.put(writer, type);
      key = "value";
      if (baseline?.type === type) codeOf(type).putChange(writer, value, baseline.value);
      else codeOf(type).put(writer, value);
    } catch (error) {
      throw within(error, key);
    }
  }

  function take(reader: BitReader, baseline?: Tagged): Tagged {
    let key = "type";
    try {
      const type = tag.take(reader);
      key = "value";
      const code = codeOf(type);
      return { type, value: baseline?.type === type ? code.takeChange(reader, baseline.value) : code.take(reader) };
    } catch (error) {
      throw within(error, key);
    }
  }

  return new MessageCode<Tagged>({
    put,
    take,
    same: (tagged, { type, value }) => tagged?.type === type && codeOf(type).same(tagged.value, value),
    copy: ({ type, value }) => ({ type, value: codeOf(type).copy(value) }),
  }) as Code<unknown> as Schema<UnionValue<Variants>>;
}
