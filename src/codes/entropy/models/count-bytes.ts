/** Below this, clearing and summing the lanes costs more than they save. */
const SHORT_INPUT = 1024;
const CHUNK_LENGTH = 16384;

const scratch = {} as { chunk: Uint8Array; words: Int32Array; lanes: Int32Array };

/** Sets `counts[0, 256)` to how often each byte occurs in `bytes[start, end)`. Returns the largest byte plus one. */
export function countBytes(bytes: Uint8Array, start: number, end: number, counts: Int32Array): number {
  let at = start;
  if (end - start < SHORT_INPUT) {
    counts.fill(0, 0, 256);
  } else {
    scratch.chunk ??= new Uint8Array(CHUNK_LENGTH);
    scratch.words ??= new Int32Array(scratch.chunk.buffer);
    scratch.lanes ??= new Int32Array(4 * 256);
    const { chunk, lanes } = scratch;
    lanes.fill(0);
    while (end - at >= 4) {
      const length = Math.min(CHUNK_LENGTH, end - at) & ~3;
      chunk.set(bytes.subarray(at, at + length));
      countWords(length >> 2);
      at += length;
    }
    for (let byte = 0; byte < 256; byte++) {
      counts[byte] = lanes[byte] + lanes[byte + 256] + lanes[byte + 512] + lanes[byte + 768];
    }
  }
  for (; at < end; at++) counts[bytes[at]]++;
  let symbolCount = 256;
  while (symbolCount > 0 && counts[symbolCount - 1] === 0) symbolCount--;
  return symbolCount;
}

/** Each byte of a word has its own lane of counters, so that a run does not wait on one counter. */
function countWords(count: number): void {
  const { words, lanes } = scratch;
  for (let index = 0; index < count; index++) {
    const word = words[index];
    lanes[word & 255]++;
    lanes[((word >> 8) & 255) | 256]++;
    lanes[((word >> 16) & 255) | 512]++;
    lanes[(word >>> 24) | 768]++;
  }
}
