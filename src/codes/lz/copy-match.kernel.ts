import { copy16, type Int, repeatBytes } from "../../machine/operations.js";

/** How far past its end a copy may write. */
export const COPY_OVERSHOOT: Int = 32;

/** Copies at least `length` bytes, and 16 even for none. `from` is not within the 16 bytes before `to`. @inline */
export function copyAtLeast(to: Int, from: Int, length: Int): void {
  copy16(to, from);
  for (let done = 16; done < length; done += 16) copy16(to + done, from + done);
}

/** Writes a match, which may overlap its own output. @inline */
export function copyMatch(to: Int, length: Int, distance: Int): void {
  if (distance >= 16) copyAtLeast(to, to - distance, length);
  else repeatBytes(to, to + length, distance);
}
