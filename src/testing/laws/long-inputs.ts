// Inputs at the sizes where a 16- or 17-bit length, count or distance wraps. Drawn data is too short to get there.
import { fractions } from "../fractions.js";

export interface LongInput {
  description: string;
  bytes: Uint8Array;
}

const MARKER_LENGTH = 48;

export function longInputs(): LongInput[] {
  const random = fractions(1);
  const noise = (length: number): Uint8Array => new Uint8Array(length).map(() => random() * 256);
  const text = (length: number): Uint8Array => new Uint8Array(length).map(() => 97 + random() * random() * 26);
  const twice = noise(2 ** 17 - 1).copyWithin(2 ** 16 + 100, 0);
  return [
    { description: "letters", bytes: text(2 ** 16 - 1) },
    { description: "a run of one byte", bytes: new Uint8Array(2 ** 16).fill(97) },
    { description: "noise", bytes: noise(2 ** 16 + 1) },
    { description: "noise that repeats 65,636 bytes later", bytes: twice },
    { description: "letters", bytes: text(2 ** 17) },
    { description: "a run of zeros", bytes: new Uint8Array(2 ** 17 + 1) },
    { description: "zeros, with strings that repeat about 2^15, 2^16 and 2^17 bytes later", bytes: farRepeats(noise) },
  ];
}

/** Only zeros lie between a string and its repeat, so even the smallest hash table still remembers it. */
function farRepeats(noise: (length: number) => Uint8Array): Uint8Array {
  const distances = [15, 16, 17].flatMap((bits) => [2 ** bits - 1, 2 ** bits, 2 ** bits + 1]);
  const bytes = new Uint8Array(2 ** 17 + 2 * MARKER_LENGTH * distances.length);
  for (const [index, distance] of distances.entries()) {
    const marker = noise(MARKER_LENGTH);
    const at = 2 * MARKER_LENGTH * index;
    bytes.set(marker, at);
    bytes.set(marker, at + distance);
  }
  return bytes;
}
