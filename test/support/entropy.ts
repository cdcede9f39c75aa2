import fc from "fast-check";
import { seededRandom } from "../../support/random.js";

/** `length` symbols below `alphabetSize`. The higher `skew` is, the more the low ones prevail. */
export function skewed(seed, length, alphabetSize, skew) {
  const random = seededRandom(seed);
  return new Uint16Array(length).map(() => {
    let bound = alphabetSize;
    for (let round = 0; round <= skew; round++) bound = 1 + random(bound);
    return bound - 1;
  });
}

/** Never empty. Lengths lie near 0 and near the multiples of 4,096, where the coders' loops start a new round. */
export function symbolArrays(maxAlphabetSize) {
  const lengths = fc.tuple(fc.nat(2), fc.integer({ min: -6, max: 40 })).map(([rounds, more]) => rounds * 4096 + more);
  const sizes = fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: maxAlphabetSize }));
  return fc
    .tuple(fc.nat(), lengths, sizes, fc.nat(7))
    .map(([seed, length, size, skew]) => skewed(seed, Math.max(1, length), size, skew));
}
