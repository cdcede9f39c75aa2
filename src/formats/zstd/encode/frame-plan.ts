import { bitsToHold } from "../../../codes/lz/base/matching.kernel.js";
import { MAX_SPAN } from "../../../codes/lz/sequences.js";
import type { Dictionary } from "../syntax/dictionary.js";
import { type Level, levelOf } from "./levels.js";
import { FIRST_OPTIMAL_LEVEL, optimalLevelOf } from "./optimal/levels.js";

/** From the smallest window that a header can state to the largest that decoders allow by default. */
export const MIN_WINDOW_BITS = 10;
export const MAX_WINDOW_BITS = 27;

/** The largest window of HTTP's zstd content coding (RFC 9659). */
const HTTP_WINDOW_BITS = 23;

/** A longer dictionary is not a trained one, but something like an old version, which the whole input may copy. */
const LONG_DICTIONARY = 0x20000;
/** So may a shorter one without tables, if both it and the input are longer than this. */
const LONG_MESSAGE = 0x2000;

/** The caller's options, checked. */
export interface Wishes {
  readonly level: number;
  readonly windowBits: number | undefined;
  dictionary: Dictionary | undefined;
}

/** How a frame is compressed. */
export interface FramePlan {
  readonly level: number;
  readonly settings: Level;
  readonly windowBits: number;
  readonly contentSize: number | undefined;
  /** Whether long matches are looked for first, since the level's own tables cannot remember all that is in reach. */
  readonly isLongRange: boolean;
}

export function planFrame(
  { level, windowBits: wishedBits, dictionary }: Wishes,
  contentSize: number | undefined,
): FramePlan {
  const settings = levelOf(level);
  const dictionaryLength = dictionary?.content.length ?? 0;
  const length = contentSize ?? Infinity;
  const usualBits = (level < FIRST_OPTIMAL_LEVEL ? settings : optimalLevelOf(level)).windowBits;
  const windowBits = wishedBits ?? Math.max(usualBits, bitsForDictionary(dictionaryLength, contentSize));
  const isDelta =
    dictionaryLength > LONG_DICTIONARY || (!dictionary?.entropy && Math.min(dictionaryLength, length) > LONG_MESSAGE);
  const reach = Math.min(1 << windowBits, dictionaryLength + length);
  return { level, settings, windowBits, contentSize, isLongRange: isDelta || reach > 1 << usualBits };
}

/** A window that keeps a long dictionary in reach to the end of the input, but leaves HTTP's limit only for its sake. */
function bitsForDictionary(dictionaryLength: number, contentSize: number | undefined): number {
  if (dictionaryLength <= LONG_DICTIONARY) return 0;
  // The header of a frame that fits its window states only the content size.
  const mayExceed = 2 * dictionaryLength > 1 << HTTP_WINDOW_BITS || (contentSize ?? Infinity) <= 1 << HTTP_WINDOW_BITS;
  const span = Math.min(dictionaryLength + (contentSize ?? dictionaryLength), MAX_SPAN);
  return bitsToHold(span, 0, mayExceed ? MAX_WINDOW_BITS : HTTP_WINDOW_BITS);
}
