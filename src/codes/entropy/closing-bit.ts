import { DecodeError } from "../../bitio/errors.js";

/** How many bits the backward stream in `bytes[start, end)` holds below its closing bit. `name` is for the error. */
export function backwardBitLength(name: string, bytes: Uint8Array, start: number, end: number): number {
  if (end <= start) throw new DecodeError("truncated", `${name} is empty`, start * 8);
  if (bytes[end - 1] === 0) throw new DecodeError("no-closing-bit", `${name} ends in a zero byte`, (end - 1) * 8);
  return (end - start) * 8 + 23 - Math.clz32(bytes[end - 1]);
}

/** The error for a backward stream at byte `start` whose symbols leave `bitsLeft` bits, which is not 0. */
export function notConsumed(name: string, start: number, bitsLeft: number): DecodeError {
  return bitsLeft < 0
    ? new DecodeError("truncated", `${name} ends before its last symbol`, start * 8)
    : new DecodeError("trailing-data", `${name} has ${bitsLeft} bits after its last symbol`, start * 8);
}
