// The rules of stuffing that the writer and the reader share: ITU-T T.800 B.10.1, T.81 B.1.1.5 and H.264 7.4.1.
// Each judges a stored byte by its history: the three bytes before it, the last one lowest.
import { badNumber, checkChoice, checkInteger } from "./arguments.js";
import { type Padding, paddingBit } from "./conventions.js";

/**
 * How a stream keeps its data from looking like a marker.
 *
 * - `"jpeg2000"`: the byte after `FF` starts with a 0, and carries 7 bits. JPEG-LS does the same.
 * - `"jpeg"`: `00` follows each `FF`.
 * - `"h264"`: `03` comes between `00 00` and a byte of 3 or less. H.265 and H.266 do the same.
 */
export type Stuffing = "jpeg2000" | "jpeg" | "h264";

/** The history of a stream's first byte: one that no rule reacts to. */
export const NO_HISTORY = 0x010101;

/** H.264's `emulation_prevention_three_byte`. */
export const ESCAPE = 3;

export function checkStuffing(stuffing: Stuffing = "jpeg2000"): Stuffing {
  return checkChoice("stuffing", stuffing, ["jpeg2000", "jpeg", "h264"]);
}

export function historyAfter(history: number, byte: number): number {
  return ((history << 8) | byte) & 0xffffff;
}

/** The history of `bytes[index]`, given that of `bytes[0]`. */
export function historyAt(bytes: Uint8Array, index: number, first: number): number {
  let history = first;
  for (let at = index > 3 ? index - 3 : 0; at < index; at++) history = historyAfter(history, bytes[at]);
  return history;
}

export function endsInFF(history: number): boolean {
  return (history & 0xff) === 0xff;
}

export function endsInTwoZeros(history: number): boolean {
  return (history & 0xffff) === 0;
}

/** How many bits of data a stored byte carries, at its low end. */
export function dataBitsOf(stuffing: Stuffing, history: number, byte: number): number {
  if (stuffing === "h264") return endsInTwoZeros(history) && byte === ESCAPE ? 0 : 8;
  if (!endsInFF(history)) return 8;
  return stuffing === "jpeg" ? 0 : 7;
}

/** The rule that a stored byte breaks, if any. In JPEG no byte does: it makes a marker. */
export function brokenRule(stuffing: Stuffing, history: number, byte: number): string | undefined {
  if (stuffing === "jpeg2000") return endsInFF(history) && byte >= 0x80 ? "FF must be below 80" : undefined;
  if (stuffing === "jpeg") return undefined;
  if (endsInTwoZeros(history) && byte < ESCAPE) return "00 00 must be 03 or more inside a NAL unit";
  return history === ESCAPE && byte > ESCAPE ? "00 00 03 must be 03 or less" : undefined;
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
