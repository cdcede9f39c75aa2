import { type ByteSource, checkInteger, toBytes } from "../../bitio/arguments.js";
import { copyIn } from "../../machine/workspace.js";
import { kernel } from "./crc32.compiled.js";
import { INPUT, INPUT_SIZE, MAX_SPAN } from "./crc32.kernel.js";
import { divide } from "./crc32-division.kernel.js";

/** From this length on, folding first is quicker. */
const LEAST_TO_FOLD = 4096;

/** Adds a little-endian field of up to 32 bits to a CRC, as an int32. For a header that is read field by field. */
export function crc32OfField(previous: number, value: number, width: number): number {
  return ~divide(~previous ^ value, width);
}

/** `crc32` of part of `bytes`, with no checks, as an int32. */
export function updateCrc32(previous: number, bytes: Uint8Array, start: number, end: number): number {
  const workspace = kernel.borrow();
  const { run } = workspace;
  if (end - start < LEAST_TO_FOLD) return ~run.advance(~previous, copyIn(workspace, INPUT, bytes, start, end));
  const foldEnd = end - MAX_SPAN - ((end - start - MAX_SPAN) % 16);
  run.startFolding(~previous);
  for (let at = start; at < foldEnd; at += INPUT_SIZE) {
    run.fold(copyIn(workspace, INPUT, bytes, at, Math.min(foldEnd, at + INPUT_SIZE)));
  }
  return ~run.finishFolding(copyIn(workspace, INPUT, bytes, foldEnd, end));
}

/**
 * The CRC-32 of gzip, ZIP and PNG, from 0 to 2^32 − 1. For data in pieces, pass the result so far as `previous`.
 *
 * @example
 * const bytes = new TextEncoder().encode("123456789");
 * crc32(bytes); // 0xcbf43926
 * crc32(bytes.subarray(4), crc32(bytes.subarray(0, 4))); // the same
 */
export function crc32(data: ByteSource, previous: number = 0): number {
  const bytes = toBytes("data", data);
  return updateCrc32(checkInteger("previous", previous, 0, 2 ** 32 - 1) | 0, bytes, 0, bytes.length) >>> 0;
}
