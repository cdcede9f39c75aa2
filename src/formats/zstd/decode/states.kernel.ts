// What an FSE state of a sequence field says. Its masks and baseline have tables of their own, as a load is cheaper
// than the shifts that would make them. The rest is its step:
//
//   bits 0 to 6     all the bits that the field takes: the sum of the next two
//   bits 7 to 12    Number_of_Bits of the next state
//   bits 13 to 18   the code's extra bits
//   bits 19 to 31   Baseline of the next state
//
// Each count has room for the sum of three steps.
import { entry32, type Int, setEntry32 } from "../../../machine/operations.js";
import { BASELINES, EXTRA_MASKS, STATE_MASKS, STEPS } from "./workspace.kernel.js";

/** The 12 bits that stand in for a code in an FSE table. Its baseline is a multiple of 2^`extraBits`. */
export function codeEntry(baseline: Int, extraBits: Int): Int {
  return ((baseline >>> extraBits) << 6) | extraBits;
}

/** Turns the `count` entries of an FSE table, from `first` on in `STEPS`, into states. `bias` is added to each baseline. */
export function completeStates(first: Int, count: Int, bias: Int): void {
  for (let state = first; state < first + count; state++) {
    const entry = entry32(STEPS, state);
    const stateBits = entry & 31;
    const extraBits = (entry >> 5) & 63;
    const nextBaseline = first + (entry >> 17);
    setEntry32(STEPS, state, (stateBits + extraBits) | (stateBits << 7) | (extraBits << 13) | (nextBaseline << 19));
    setEntry32(BASELINES, state, bias + (((entry >> 11) & 63) << extraBits));
    setEntry32(EXTRA_MASKS, state, (1 << extraBits) - 1);
    setEntry32(STATE_MASKS, state, (1 << stateBits) - 1);
  }
}

/** @inline */
export function widthOf(steps: Int): Int {
  return steps & 127;
}

/** @inline */
export function stateBitsOf(steps: Int): Int {
  return (steps >> 7) & 63;
}

/** @inline */
export function extraBitsOf(steps: Int): Int {
  return (steps >> 13) & 63;
}

/** The baseline of the state's code plus its extra bits, which are the lowest of `bits`. @inline */
export function valueAt(state: Int, bits: Int): Int {
  return entry32(BASELINES, state) + (bits & entry32(EXTRA_MASKS, state));
}

/** The state that follows, given its bits as the lowest of `bits`. @inline */
export function nextState(state: Int, step: Int, bits: Int): Int {
  return (step >> 19) + (bits & entry32(STATE_MASKS, state));
}
