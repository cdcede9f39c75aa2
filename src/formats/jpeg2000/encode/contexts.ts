// The contexts of the coding passes (ITU-T T.800 D.3). A decision for the MQ coder is `context * 2 + bit`.
//
// A neighbourhood is nine bits, one for each sample of a 3 by 3 square in raster order:
//   0 1 2
//   3 4 5
//   6 7 8
import { HH, HL } from "../syntax/geometry.js";

// Contexts 0 to 8 code significance.
const FIRST_SIGN_CONTEXT = 9;
/** For a first refinement with no significant neighbour. The next is for one with some, and then for all later ones. */
export const FIRST_REFINEMENT_CONTEXT = 14;
export const RUN_CONTEXT = 17;
export const UNIFORM_CONTEXT = 18;

/** Table D.7. */
export const INITIAL_STATES = [4, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 3, 46];

/** Table D.1. It gives 0 only if no neighbour is significant. */
function significanceContext(orientation: number, neighbourhood: number): number {
  const count = (...places: number[]): number => places.filter((place) => (neighbourhood >> place) & 1).length;
  const [across, down, diagonal] = [count(3, 5), count(1, 7), count(0, 2, 6, 8)];
  if (orientation === HH) {
    if (diagonal >= 3) return 8;
    return diagonal * 3 + Math.min(across + down, diagonal === 2 ? 1 : 2);
  }
  // Edges run down in HL, and across in LL and LH.
  const [along, athwart] = orientation === HL ? [down, across] : [across, down];
  if (along === 2) return 8;
  if (along === 1) return athwart > 0 ? 7 : diagonal > 0 ? 6 : 5;
  return athwart > 0 ? 2 + athwart : Math.min(diagonal, 2);
}

/** The decision for an insignificant sample, by `orientation * 512 + neighbourhood`. */
export function buildSignificanceTable(): Uint8Array {
  return Uint8Array.from({ length: 4 * 512 }, (_, index) => significanceContext(index >> 9, index & 511) * 2);
}

/**
 * The decision for a sign (tables D.2 and D.3). The index is a neighbourhood of which only the four nearest samples
 * are left, at bits 1, 3, 5 and 7. The bit below each is its sign, and bit 8 is the sign to be coded.
 */
export function buildSignTable(): Uint8Array {
  return Uint8Array.from({ length: 512 }, (_, index) => {
    const vote = (place: number): number => ((index >> place) & 1) * ((index >> (place - 1)) & 1 ? -1 : 1);
    const lean = 3 * Math.sign(vote(3) + vote(5)) + Math.sign(vote(1) + vote(7));
    return (FIRST_SIGN_CONTEXT + Math.abs(lean)) * 2 + ((index >> 8) ^ (lean < 0 ? 1 : 0));
  });
}
