// Reads that tell an inspection their names. When nobody inspects, each costs one test.
import type { BitReader } from "../../../bitio/readers/reader.js";
import type { Watcher } from "../../../bitio/watcher.js";
import { readWhole } from "../../code.js";
import type { Key } from "../../paths.js";

function takeBit(reader: BitReader): number {
  return reader.readBits(1);
}

/** Reads the bit that says what follows. */
export function takeFlag(reader: BitReader, name: string): number {
  return reader.watcher === undefined ? reader.readBits(1) : reader.watcher.list(reader, name, "part", takeBit);
}

/** Gives `take(reader, argument)`, which reads the member `key`. */
export function takeMember<A, T>(
  reader: BitReader,
  key: Key,
  take: (reader: BitReader, argument: A) => T,
  argument?: A,
): T {
  return reader.watcher === undefined
    ? take(reader, argument as A)
    : reader.watcher.list(reader, key, "code", take, argument);
}

/** Reads a whole value for an inspection, in which nobody may have named it. */
export function readListed<T>(reader: BitReader, take: (reader: BitReader) => T): T {
  return (reader.watcher as Watcher).list(reader, "", "value", readWhole, take);
}
