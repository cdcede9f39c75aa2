// The parsers here work on plain bytes. These run them on a part of the caller's input.

import { atOffset, DecodeError } from "../../bitio/errors.js";
import type { BitReader } from "../../bitio/readers/reader.js";

type Parser = (bytes: Uint8Array) => number;

/**
 * Gives `parse` up to `maxBytes` bytes from where `reader` stands, and moves on by as many as it returns.
 * An inspection lists them as `name`.
 */
export function parseAhead(reader: BitReader, name: string, maxBytes: number, parse: Parser): void {
  if (reader.overflowed) return;
  if (reader.watcher) reader.watcher.list(reader, name, "part", () => runParser(reader, maxBytes, parse));
  else runParser(reader, maxBytes, parse);
}

function runParser(reader: BitReader, maxBytes: number, parse: Parser): void {
  const start = reader.bitPosition;
  const length = Math.min(maxBytes, Math.floor(reader.bitsLeft / 8));
  const at = reader.position / 8;
  const bytes =
    reader.plainOrder !== 0 && reader.isAligned ? reader.bytes.subarray(at, at + length) : reader.readBytes(length);
  reader.undo(start);
  try {
    reader.skip(8 * atOffset(start, () => parse(bytes)));
  } catch (error) {
    if (!(reader.flagsOverflow && error instanceof DecodeError && error.code === "truncated")) throw error;
    reader.skip(reader.bitsLeft + 1);
  }
}
