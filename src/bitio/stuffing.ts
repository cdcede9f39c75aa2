import { badNumber, checkInteger } from "./arguments.js";
import { type Padding, paddingBit } from "./conventions.js";

// The bit-stuffing rules of ITU-T T.800 B.10.1 that the writer and the reader share.

/** How many bits of data a byte carries, given the byte before it. */
export function dataBitsAfter(previousByte: number): number {
  return previousByte === 0xff ? 7 : 8;
}

/** A stuffed bit can step over any boundary inside a byte, so only whole bytes are sure to be reached. */
export function checkStuffedMultiple(multiple: number): void {
  if (checkInteger("multiple", multiple, 1) % 8 !== 0) {
    throw badNumber("multiple", "a multiple of 8 on a stuffed stream", multiple);
  }
}

/**
 * The padding's bit number `index`, which goes at `bitOffset` in a byte that starts as `partialByte`.
 *
 * Ones settle into `FF 7F FF 7F`, and could put an `FF` before every boundary wider than a byte. There, the last
 * bit is a 0 instead.
 */
export function stuffedPaddingBit(
  fill: Padding,
  index: number,
  multiple: number,
  bitOffset: number,
  partialByte: number,
): number {
  const blocksBoundary = multiple > 8 && (bitOffset + 1) % multiple === 0 && (partialByte | 1) === 0xff;
  return fill === "ones" && blocksBoundary ? 0 : paddingBit(fill, index);
}
