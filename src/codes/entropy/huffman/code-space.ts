/** The longest codeword that any builder here takes. */
export const MAX_CODEWORD_LENGTH = 32;

const scratch = {} as { lengthCounts: Int32Array };

/** How many of `lengths[first, first + count)` have each length above 0. The result holds until the next call. */
export function countLengths(lengths: Uint8Array, first: number, count: number): Int32Array {
  scratch.lengthCounts ??= new Int32Array(MAX_CODEWORD_LENGTH + 1);
  const { lengthCounts } = scratch;
  for (let length = 0; length <= MAX_CODEWORD_LENGTH; length++) lengthCounts[length] = 0;
  for (let index = first; index < first + count; index++) {
    const length = lengths[index];
    // Counting a run of unused symbols would make each step wait for the store before it.
    if (length !== 0) lengthCounts[length]++;
  }
  return lengthCounts;
}

/** The length of the longest codeword, or 0 if there is none. */
export function longestLength(lengthCounts: Int32Array): number {
  let length = MAX_CODEWORD_LENGTH;
  while (length > 0 && lengthCounts[length] === 0) length--;
  return length;
}

/** Kraft's inequality: 0 for a complete code, above 0 for an incomplete one, below 0 for an over-subscribed one. */
export function unusedCodeSpace(lengthCounts: Int32Array): number {
  const longest = longestLength(lengthCounts);
  let unused = 1;
  for (let length = 1; length <= longest; length++) unused = unused * 2 - lengthCounts[length];
  return unused;
}
