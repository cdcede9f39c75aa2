// Shortens a long input without changing its CRC-32, with no table look-ups.
//
// The generator divides x^300 + x^155 + x^117 + x^89 + 1, and so also that polynomial with each exponent times 32. A word
// may therefore be dropped from the front of the input if it is XORed into the words 145, 183, 211 and 300 places on.

const SPAN = 300;
const BATCH = 4096;

/** The bytes that folding leaves: `SPAN` words. */
export const FOLDED_LENGTH = 1200;

/** The last `SPAN` words that were dropped, and then a batch of new ones. Each call clears what it reads. */
const scratch = {} as { words: Int32Array; bytes: Uint8Array; view: DataView };

/**
 * Folds `data`, whose length is a multiple of 4 and above `FOLDED_LENGTH`, with `register` as the CRC's state before it.
 * From a state of 0, the first `FOLDED_LENGTH` bytes of the result lead to the same state. They hold until the next call.
 */
export function foldCrc32(register: number, data: Uint8Array): DataView {
  scratch.words ??= new Int32Array(SPAN + BATCH);
  scratch.bytes ??= new Uint8Array(scratch.words.buffer);
  scratch.view ??= new DataView(scratch.words.buffer);
  const { words, bytes, view } = scratch;
  const dropped = data.length - FOLDED_LENGTH;

  words.fill(0, 0, SPAN);
  // Only the first word takes anything from this one.
  view.setInt32(0, register, true);
  for (let at = 0; at < dropped; at += 4 * BATCH) {
    const batch = data.subarray(at, Math.min(dropped, at + 4 * BATCH));
    bytes.set(batch, FOLDED_LENGTH);
    foldBatch(batch.length >> 2);
    bytes.copyWithin(0, batch.length, batch.length + FOLDED_LENGTH);
  }

  // The words that stay take from dropped words only, not from each other.
  words.fill(0, SPAN, 2 * SPAN);
  bytes.set(data.subarray(dropped), 2 * FOLDED_LENGTH);
  for (let at = 0; at < SPAN; at++)
    words[at] ^= words[at + 89] ^ words[at + 117] ^ words[at + 155] ^ words[at + 2 * SPAN];
  return view;
}

/** After an odd count it folds one word too many, which nothing reads. */
function foldBatch(count: number): void {
  const { words } = scratch;
  for (let at = 0; at < count; at += 2) {
    words[at + SPAN] ^= words[at] ^ words[at + 89] ^ words[at + 117] ^ words[at + 155];
    words[at + SPAN + 1] ^= words[at + 1] ^ words[at + 90] ^ words[at + 118] ^ words[at + 156];
  }
}
