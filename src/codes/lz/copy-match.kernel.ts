import { copy16, type Int, loadWord, repeatBytes, storeWord, WORD_BITS, WORD_BYTES } from "../../machine/operations.js";

/** How far past its end a copy may write. */
export const COPY_OVERSHOOT: Int = 32;

/** Copies at least `length` bytes, and 16 even for none. `from` is not within the 16 bytes before `to`. @inline */
function copyAtLeast(to: Int, from: Int, length: Int): void {
  copy16(to, from);
  for (let done = 16; done < length; done += 32) {
    copy16(to + done, from + done);
    copy16(to + done + 16, from + done + 16);
  }
}

/** As `copyAtLeast`, for a run that is mostly short. Without SIMD, half as much at a time is quicker. @inline */
export function copyLiterals(to: Int, from: Int, length: Int): void {
  if (WORD_BITS === 64) {
    copyAtLeast(to, from, length);
    return;
  }
  let done = 0;
  do {
    storeWord(to + done, loadWord(from + done));
    storeWord(to + done + WORD_BYTES, loadWord(from + done + WORD_BYTES));
    done += 2 * WORD_BYTES;
  } while (done < length);
}

/** Writes a match, which may overlap its own output. @inline */
export function copyMatch(to: Int, length: Int, distance: Int): void {
  if (distance >= 16) copyAtLeast(to, to - distance, length);
  else repeatBytes(to, to + length, distance);
}
