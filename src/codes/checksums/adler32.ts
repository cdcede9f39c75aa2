import { type ByteSource, checkInteger, toBytes } from "../../bitio/arguments.js";
import { copyIn } from "../../machine/workspace.js";
import { kernel } from "./adler32.compiled.js";
import { INPUT, INPUT_SIZE } from "./adler32.kernel.js";

/** `adler32` of part of `bytes`, with no checks, as an int32. */
export function updateAdler32(previous: number, bytes: Uint8Array, start: number, end: number): number {
  const workspace = kernel.borrow();
  let checksum = previous;
  for (let at = start; at < end; at += INPUT_SIZE) {
    checksum = workspace.run.advance(checksum, copyIn(workspace, INPUT, bytes, at, Math.min(end, at + INPUT_SIZE)));
  }
  return checksum;
}

/**
 * The Adler-32 of zlib, from 0 to 2^32 − 1. For data in pieces, pass the result so far as `previous`.
 *
 * @example
 * const bytes = new TextEncoder().encode("Wikipedia");
 * adler32(bytes); // 0x11e60398
 * adler32(bytes.subarray(4), adler32(bytes.subarray(0, 4))); // the same
 */
export function adler32(data: ByteSource, previous: number = 1): number {
  const bytes = toBytes("data", data);
  return updateAdler32(checkInteger("previous", previous, 0, 2 ** 32 - 1) | 0, bytes, 0, bytes.length) >>> 0;
}
