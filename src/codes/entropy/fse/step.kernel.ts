// One step of an FSE encoder, on the three arrays of an `FseEncodingTable`. States run from the table's size to twice that.
import type { Int } from "../../../machine/operations.js";

/** How many of the state's low bits go to the stream. @inline */
export function widthOfStep(state: Int, deltaBits: Int): Int {
  return (state + deltaBits) >> 16;
}

/** Those bits. @inline */
export function bitsOfStep(state: Int, width: Int): Int {
  return state ^ ((state >> width) << width);
}

/** Where `nextStates` has the state after the step. @inline */
export function indexAfterStep(state: Int, width: Int, deltaStates: Int): Int {
  return (state >> width) + deltaStates;
}

/**
 * Where `nextStates` has the state that starts an encoder on a symbol at no cost: the symbol's lowest. The decoder's
 * step out of it reads at least one bit, unless no other symbol is in use.
 */
export function indexOfFirstState(deltaBits: Int, deltaStates: Int): Int {
  const mostBits = (deltaBits + 0xffff) >> 16;
  return (((mostBits << 16) - deltaBits) >> mostBits) + deltaStates;
}
