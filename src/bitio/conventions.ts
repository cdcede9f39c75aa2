import { checkChoice } from "./arguments.js";

/** Which end of a field comes first in the stream: its low bit or its high bit. */
export type BitOrder = "lsb" | "msb";

/** What fills the gap to a boundary. A marker is a 1 and then zeros, and is never empty. */
export type Padding = "zeros" | "ones" | "marker";

/**
 * What a stream does when it runs out of room or of bits. `"throw"` throws. `"flag"` sets `overflowed`; from then
 * on nothing is written and reads give 0, until the stream goes back.
 */
export type OverflowMode = "throw" | "flag";

export const PADDINGS: readonly Padding[] = ["zeros", "ones", "marker"];

export function flagsOverflow(mode: OverflowMode | undefined): boolean {
  return mode !== undefined && checkChoice("overflow", mode, ["throw", "flag"]) === "flag";
}

/** How many bits of padding lead from `offset` to a multiple of `multiple`. */
export function paddingLength(offset: number, fill: Padding | undefined, multiple: number): number {
  const gap = multiple - (offset % multiple);
  return fill === "marker" ? gap : gap % multiple;
}

/** The value of the padding's bit number `index`. */
export function paddingBit(fill: Padding, index: number): number {
  return fill === "ones" || (fill === "marker" && index === 0) ? 1 : 0;
}
