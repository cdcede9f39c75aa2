import { copy16, type Int, loadWord, repeatBytes, storeWord, WORD_BITS, WORD_BYTES } from "../../machine/operations.js";

/** How far past its end a copy may write. */
export const COPY_OVERSHOOT: Int = 32;

/** `from` is not within the 16 bytes before `to`. @inline */
function copy32(to: Int, from: Int): void {
  copy16(to, from);
  copy16(to + 16, from + 16);
}

/** Goes on from `start` to at least `length`. The test is outside, as even a loop of no turns checks the stack. @inline */
function copyRest(to: Int, from: Int, start: Int, length: Int): void {
  if (length <= start) return;
  let done = start;
  do {
    copy32(to + done, from + done);
    done += 32;
  } while (done < length);
}

/** Copies at least `length` bytes, which are mostly few. Without SIMD, half as much at a time is quicker. @inline */
export function copyLiterals(to: Int, from: Int, length: Int): void {
  if (WORD_BITS === 64) {
    copy16(to, from);
    copyRest(to, from, 16, length);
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
  if (distance < 16) {
    repeatBytes(to, to + length, distance);
    return;
  }
  const from = to - distance;
  copy16(to, from);
  // With SIMD, a second copy costs less than guessing wrong whether it is needed.
  if (WORD_BITS === 64) copy16(to + 16, from + 16);
  copyRest(to, from, WORD_BITS === 64 ? 32 : 16, length);
}
