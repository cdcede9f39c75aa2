// The forward parse leaps over the inside of a long match. That keeps it linear, as it compares repeats at full length.
import { type Int, load32, max, store32 } from "../../../machine/operations.js";
import { LAST_LENGTHS, LEAP_DELAY, LEAP_END, LEAP_START, PAUSE_END, PAUSE_START } from "./span.kernel.js";

/** No shorter repeat makes a leap pause, as each pause may compare the long match again. */
const PAUSE_LENGTH: Int = 64;

export function forgetLeaps(): void {
  store32(LEAP_START, 0);
  store32(LEAP_END, 0);
  store32(PAUSE_START, 0);
  store32(PAUSE_END, 0);
}

/** Once a leap has begun it stays as it is: the end of its match may be the only cheap way on. @inline */
export function planLeap(position: Int, length: Int): void {
  if (position >= load32(LEAP_END)) store32(LEAP_START, position + LEAP_DELAY);
  if (position < load32(LEAP_START)) store32(LEAP_END, max(load32(LEAP_END), position + length));
}

/** A leap pauses where the soonest of the longer repeats ends, as two of those may beat one long match. @inline */
export function planPause(position: Int, length: Int): void {
  if (length < PAUSE_LENGTH) return;
  if (load32(PAUSE_START) <= position || position + length < load32(PAUSE_START))
    store32(PAUSE_START, position + length);
}

/** It is asked of each position in turn. @inline */
export function isLeapt(position: Int): boolean {
  if (position > load32(LEAP_END) - LAST_LENGTHS) return false;
  if (position === load32(PAUSE_START)) store32(PAUSE_END, position + LEAP_DELAY);
  return position >= max(load32(LEAP_START), load32(PAUSE_END));
}
