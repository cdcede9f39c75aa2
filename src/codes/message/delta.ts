import type { BitReader } from "../../bitio/readers/reader.js";
import type { BitWriter } from "../../bitio/writers/writer.js";
import type { Code } from "../code.js";
import { adopt, checkValue, type Input, MessageCode, type Schema } from "./core/message-code.js";

export function putDelta<T>(writer: BitWriter, code: MessageCode<T>, value: T, baseline: T): void {
  const unchanged = code.same(value, baseline);
  writer.writeBits(unchanged ? 0 : 1, 1);
  if (!unchanged) code.putChange(writer, value, baseline);
}

export function takeDelta<T>(reader: BitReader, code: MessageCode<T>, baseline: T): T {
  return reader.readBits(1) === 0 ? code.copy(baseline) : code.takeChange(reader, baseline);
}

/**
 * `code`, against a `baseline` that both sides hold. A field that would be written as the same bits costs one bit, at
 * any depth; so does an unchanged whole. What is read shares no memory with the baseline.
 *
 * @example
 * delta(player, lastAcknowledged).write(writer, current);
 */
export function delta<T>(code: Code<T>, baseline: NoInfer<T | Input<T>>): Schema<T> {
  const inner = adopt("code", code);
  checkValue("baseline", inner, baseline as T);
  return new MessageCode<T>({
    put: (writer, value) => putDelta(writer, inner, value, baseline as T),
    take: (reader) => takeDelta(reader, inner, baseline as T),
  });
}
