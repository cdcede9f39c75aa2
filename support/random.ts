/** Gives an integer from 0 to `bound` − 1. */
export type Random = (bound: number) => number;

/** A small seeded generator, so that benchmarks, fixtures and fuzz runs repeat exactly. */
export function seededRandom(seed: number): Random {
  let state = seed | 0;
  return (bound) => {
    // A Weyl sequence through MurmurHash3's finaliser.
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return Math.floor((((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32) * bound);
  };
}

/** Bytes that look like text to a compressor: a skewed alphabet, with repeats near and far. */
export function textLikeBytes(random: Random, length: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(length);
  for (let at = 0; at < length; ) {
    if (at > 0 && random(4) === 0) {
      const distance = 1 + random(1 + random(at));
      const end = Math.min(length, at + 3 + random(1 + random(24)));
      for (; at < end; at++) bytes[at] = bytes[at - distance];
    } else {
      bytes[at++] = 97 + random(1 + random(26));
    }
  }
  return bytes;
}
