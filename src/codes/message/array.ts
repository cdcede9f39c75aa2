import { checkOptions, mustBe } from "../../bitio/arguments.js";
import type { BitReader } from "../../bitio/readers/reader.js";
import type { BitWriter } from "../../bitio/writers/writer.js";
import type { Code } from "../code.js";
import { within } from "./core/faults.js";
import { checkAlone, fixedLength, lengthPrefix } from "./core/lengths.js";
import { adopt, MessageCode, type Schema } from "./core/message-code.js";
import { stash } from "./core/wide-fields.js";
import { putDelta, takeDelta } from "./delta.js";
import { isList } from "./struct.js";

/** Options of `array`: a greatest length, or a fixed one. */
export type ArrayOptions =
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
    };

/**
 * Elements of one code.
 *
 * @example
 * array(player, { maxLength: 64 });
 * array(float32, { length: 16 });
 */
export function array<T>(element: Code<T>, options: ArrayOptions): Schema<T[]> {
  const code = adopt("element", element);
  const { length, maxLength, lengthCode } = checkOptions(options);
  if (length !== undefined) checkAlone("length", options, ["maxLength", "lengthCode"]);
  const size =
    length === undefined
      ? lengthPrefix("maxLength", maxLength as number, "elements", lengthCode)
      : fixedLength("length", length, "elements");

  // Elements that the baseline has are deltas. Without a baseline there are none.
  function put(writer: BitWriter, value: T[], baseline?: T[]): void {
    if (!isList(value)) throw new TypeError(mustBe("value", "an array", value));
    size.put(writer, value.length);
    const shared = baseline ? Math.min(value.length, baseline.length) : 0;
    let index = 0;
    try {
      for (; baseline && index < shared; index++) putDelta(writer, code, value[index], baseline[index]);
      // A loop that sees only numbers leaves them unboxed.
      for (; code.takesStashed && index < value.length; index++) {
        const member = value[index];
        if (typeof member !== "number") break;
        stash[0] = member;
        code.putStashed(writer);
      }
      for (; index < value.length; index++) code.put(writer, value[index]);
    } catch (error) {
      throw within(error, index);
    }
  }

  function take(reader: BitReader, baseline?: T[]): T[] {
    const count = size.take(reader);
    // It grows with what is really there, never by the declared length.
    const result: T[] = [];
    try {
      for (let index = 0; index < count && (length !== undefined || !reader.overflowed); index++) {
        result.push(baseline && index < baseline.length ? takeDelta(reader, code, baseline[index]) : code.take(reader));
      }
    } catch (error) {
      throw within(error, result.length);
    }
    return result;
  }

  function same(value: T[], baseline: T[]): boolean {
    let alike = isList(value) && value.length === baseline.length;
    for (let index = 0; alike && index < value.length; index++) alike = code.same(value[index], baseline[index]);
    return alike;
  }

  return new MessageCode<T[]>({ put, take, same, copy: (baseline) => Array.from(baseline, (each) => code.copy(each)) });
}
