import type { BitReader } from "../../bitio/readers/reader.js";
import type { BitWriter } from "../../bitio/writers/writer.js";
import type { Code } from "../code.js";
import { type Key, within } from "../paths.js";
import { takeFlag, takeMember } from "./core/listing.js";
import { adopt, type Change, checkValue, type Input, MessageCode, type Schema } from "./core/message-code.js";

function putDelta(writer: BitWriter, change: Change | undefined): void {
  writer.writeBits(change ? 1 : 0, 1);
  change?.(writer);
}

function takeDelta<T>(reader: BitReader, code: MessageCode<T>, baseline: T): T {
  return takeFlag(reader, "changed") === 0 ? code.copy(baseline) : code.takeChange(reader, baseline);
}

function listDelta<T>(reader: BitReader, key: Key, code: MessageCode<T>, baseline: T): T {
  return takeMember(reader, key, () => takeDelta(reader, code, baseline));
}

/** Reads the delta of a container's member `key`. */
export function takeMemberDelta<T>(reader: BitReader, key: Key, code: MessageCode<T>, baseline: T): T {
  return reader.watcher === undefined ? takeDelta(reader, code, baseline) : listDelta(reader, key, code, baseline);
}

/** Writes the deltas of a container's first `count` members. They are its elements, unless `keys` names them. */
export function putDeltas(
  writer: BitWriter,
  changes: readonly (Change | undefined)[] | undefined,
  count: number,
  keys?: readonly Key[],
): void {
  let index = 0;
  try {
    for (; index < count; index++) putDelta(writer, changes?.[index]);
  } catch (error) {
    throw within(error, keys?.[index] ?? index);
  }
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
    put: (writer, value) => putDelta(writer, inner.change(value, baseline as T)),
    take: (reader) => takeDelta(reader, inner, baseline as T),
  });
}
