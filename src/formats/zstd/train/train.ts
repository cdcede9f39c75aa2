import { type ByteSource, checkInteger, checkOptions } from "../../../bitio/arguments.js";
import { xxh32 } from "../../../codes/checksums/xxh32.js";
import type { Statistics } from "../encode/sections/costs.js";
import { START_REPEAT_OFFSETS } from "../syntax/constants.js";
import { dictionaryHeader, type EntropyTables } from "../syntax/dictionary.js";
import { selectContent } from "./content.js";
import { Corpus } from "./corpus.js";
import { firstSamples, MAX_TRAINING_LENGTH, shuffled, totalLength, usableSamples } from "./samples.js";
import { tablesFor } from "./tables.js";
import { costOf, countSymbols, hastySearch, MAX_CONTENT_LENGTH, usualSearch } from "./trial.js";

/** What `trainZstdDictionary` takes. */
export interface ZstdTrainOptions {
  /** The most bytes that the dictionary may have, from 256 to 8 MiB. The default is 112,640, as in `zstd --train`. */
  size?: number;
}

export const MIN_SIZE = 256;
export const MAX_SIZE = MAX_CONTENT_LENGTH;
export const DEFAULT_SIZE = 112640;

/** Short segments waste less room, and long ones give longer matches. Which is best depends on the data. */
const SEGMENT_LENGTHS: readonly number[] = [64, 128, 256, 512, 1024, 2048];

/** Samples beyond so many times the size teach little more, once they pass the length below. */
const AMPLE_RATIO = 128;
const AMPLE_LENGTH = 0x800000;

/** One sample in so many is held out to judge the trials, up to a number and a length. */
const HELD_OUT_SHARE = 5;
const MAX_HELD_OUT = 500;
const MAX_HELD_OUT_LENGTH = 0x80000;
/** A trial copies the content for each of them, and no more than this in all. */
const MAX_COPIED = 0x10000000;

/** RFC 8878 reserves the IDs outside this range. */
const FIRST_ID = 0x8000;
const LAST_ID = 0x7fffffff;

/**
 * Makes a dictionary for small records that are like `samples`, with content and entropy tables, in the format of
 * RFC 8878. The same samples in the same order give the same bytes. Samples of 100 times its size are best.
 *
 * @throws RangeError if fewer than five samples have eight bytes or more.
 * @example
 * const dictionary = trainZstdDictionary(records, { size: 16384 });
 * const frame = zstdCompress(newRecord, { dictionary });
 */
export function trainZstdDictionary(
  samples: Iterable<ByteSource>,
  options?: ZstdTrainOptions,
): Uint8Array<ArrayBuffer> {
  const { size = DEFAULT_SIZE } = checkOptions(options);
  checkInteger("size", size, MIN_SIZE, MAX_SIZE);
  const steps = training(usableSamples(samples), size);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Trains on `usableSamples`. After each step it yields the share of the whole work which that was. */
export function* training(usable: readonly Uint8Array[], size: number): Generator<number, Uint8Array<ArrayBuffer>> {
  const ampleLength = Math.min(Math.max(AMPLE_RATIO * size, AMPLE_LENGTH), MAX_TRAINING_LENGTH);
  const samples = firstSamples(shuffled(usable), ampleLength);
  const mostHeldOut = Math.min(samples.length / HELD_OUT_SHARE, MAX_HELD_OUT, MAX_COPIED / size);
  const heldOut = firstSamples(samples.slice(0, Math.floor(mostHeldOut)), MAX_HELD_OUT_LENGTH);
  const segmentLengths = SEGMENT_LENGTHS.filter((length) => length <= size);
  const share = 1 / (segmentLengths.length + 2);

  const corpus = new Corpus(totalLength(samples));
  corpus.add(samples.slice(heldOut.length));
  yield share;
  const trials: Statistics[] = [];
  for (const length of segmentLengths) {
    const content = selectContent(corpus, size, length);
    trials.push(countSymbols(content, heldOut, usualSearch(content.length)));
    yield share;
  }

  const costs = trials.map(costOf);
  corpus.add(heldOut);
  const content = selectContent(corpus, size, segmentLengths[costs.indexOf(Math.min(...costs))]);
  const finals = [usualSearch(content.length), hastySearch()].map((search) => countSymbols(content, heldOut, search));
  return formatted(tablesFor(heldOut, trials, finals, content.length), content, size);
}

/** The header takes its room from the start of the content, which is used least. The ID is a hash of all the rest. */
function formatted(entropy: EntropyTables, content: Uint8Array, size: number): Uint8Array<ArrayBuffer> {
  const header = dictionaryHeader(0, entropy, START_REPEAT_OFFSETS);
  const kept = content.subarray(header.length - size);
  const id = FIRST_ID + (xxh32(kept, xxh32(header)) % (LAST_ID - FIRST_ID + 1));
  const dictionary = new Uint8Array(header.length + kept.length);
  dictionary.set(dictionaryHeader(id, entropy, START_REPEAT_OFFSETS));
  dictionary.set(kept, header.length);
  return dictionary;
}
