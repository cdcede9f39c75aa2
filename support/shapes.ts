// Inputs that are hard on a match finder, for tests and benchmarks alike.
import { seededRandom, textLikeBytes } from "./random.js";

type Shape = (length: number) => Uint8Array<ArrayBuffer>;

function fromIndex(length: number, byteAt: (index: number) => number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(length);
  for (let index = 0; index < length; index++) bytes[index] = byteAt(index);
  return bytes;
}

function noise(length: number, symbols: number): Uint8Array<ArrayBuffer> {
  const random = seededRandom(symbols);
  return fromIndex(length, () => random(symbols));
}

/** Different words that all fall into one bucket: each is a small number times the inverse of the hash's factor. */
function collidingWords(length: number): Uint8Array<ArrayBuffer> {
  const inverseOfHashFactor = 0x0e8b2f51;
  const random = seededRandom(1);
  let word = 0;
  return fromIndex(length, (index) => {
    word = index % 4 === 0 ? Math.imul(random(0x10000), inverseOfHashFactor) : word >> 8;
    return word;
  });
}

/** The Fibonacci word repeats itself at ever more distances, without ever being periodic. */
function fibonacciWord(length: number): Uint8Array<ArrayBuffer> {
  const ratio = (1 + Math.sqrt(5)) / 2;
  return fromIndex(length, (index) => Math.floor((index + 2) * ratio) - Math.floor((index + 1) * ratio));
}

/** Runs just short of deflate's longest match, so that no search ends early. */
function brokenRuns(length: number): Uint8Array<ArrayBuffer> {
  const random = seededRandom(2);
  return fromIndex(length, (index) => (index % 250 === 0 ? 1 + random(255) : 0));
}

/** Each run is longer than the last, so a search keeps finding a slightly better match. */
function growingRuns(length: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(length);
  for (let at = 0, run = 0; at < length; run = (run + 1) % 240, at += run + 1) bytes[at] = 1;
  return bytes;
}

export const SHAPES: Record<string, Shape> = {
  "one long run": (length) => new Uint8Array(length),
  "period 3": (length) => fromIndex(length, (index) => index % 3),
  "broken runs": brokenRuns,
  "growing runs": growingRuns,
  "Fibonacci word": fibonacciWord,
  "two symbols": (length) => noise(length, 2),
  "colliding hashes": collidingWords,
  "random bytes": (length) => noise(length, 256),
  text: (length) => textLikeBytes(seededRandom(3), length),
};

/** Records that share their words with those of any other seed, so that a dictionary helps. */
export function logLines(seed: number, length: number): Uint8Array {
  const random = seededRandom(seed);
  const pick = (...words: string[]): string => words[random(1 + random(words.length))];
  let text = "";
  while (text.length < length) {
    const path = `/${pick("items", "users", "search", "static")}/${random(10 ** (1 + random(6))).toString(36)}`;
    text += `{"method":"${pick("GET", "POST", "DELETE")}","path":"${path}","status":${pick("200", "304", "404")},"ms":${random(900)}}\n`;
  }
  return new TextEncoder().encode(text.slice(0, length));
}
