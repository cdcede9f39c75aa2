// A dictionary's entropy tables. Other encoders and levels parse otherwise than the trials did, so the tables must not
// fit one parse too closely.
import { chooseHuffmanWeights, emptyHuffmanWeights } from "../../../codes/entropy/huffman/weights.js";
import { type Distribution, emptyDistribution } from "../../../codes/entropy/models/distribution.js";
import { normalizeInto } from "../../../codes/entropy/models/normalize.js";
import { emptyStatistics, type Statistics } from "../encode/sections/costs.js";
import { MAX_BLOCK_SIZE, OFFSET, SEQUENCE_FIELDS } from "../syntax/constants.js";
import type { EntropyTables } from "../syntax/dictionary.js";
import { totalLength } from "./samples.js";
import { fieldCounts } from "./trial.js";

/** A parse with the final content counts as so many trials. */
const FINAL_WEIGHT = 4;
/** For so many literals of the parses, one more is drawn from all the bytes of their samples. */
const LITERALS_PER_GUESS = 8;

/**
 * The tables for `samples`, from their parses with each trial's content and with the final one. Every symbol that a
 * first block could need gets a share, seen or not: libzstd refuses a Huffman tree that stops short, and its fast
 * levels pass over an FSE table with a gap.
 */
export function tablesFor(
  samples: readonly Uint8Array[],
  trials: readonly Statistics[],
  finals: readonly Statistics[],
  contentLength: number,
): EntropyTables {
  const blend = emptyStatistics();
  for (let index = 0; index < blend.all.length; index++) {
    const countIn = (parses: readonly Statistics[]): number => parses.reduce((sum, { all }) => sum + all[index], 0);
    blend.all[index] = 1 + countIn(trials) + FINAL_WEIGHT * countIn(finals);
  }
  addGuesses(blend.literals, samples);
  const weights = emptyHuffmanWeights();
  chooseHuffmanWeights(weights, blend.literals, blend.literals.length);
  const offsetCodes = 32 - Math.clz32(contentLength + MAX_BLOCK_SIZE + 3);
  const distributions = fieldCounts(blend).map((counts, index): Distribution => {
    const field = SEQUENCE_FIELDS[index];
    const codes = field === OFFSET ? offsetCodes : field.extraBits.length;
    const distribution = emptyDistribution(codes);
    normalizeInto(distribution, counts, codes, field.maxAccuracyLog, true);
    return distribution;
  });
  return { weights, distributions };
}

/** A byte that the trials always matched, such as a record's last, may be a literal to another encoder. */
function addGuesses(literals: Int32Array, samples: readonly Uint8Array[]): void {
  const counts = new Int32Array(literals.length);
  for (const sample of samples) for (let at = 0; at < sample.length; at++) counts[sample[at]]++;
  const guesses = Math.floor(literals.reduce((sum, count) => sum + count) / LITERALS_PER_GUESS);
  const length = totalLength(samples);
  for (const [byte, count] of counts.entries()) literals[byte] += Math.floor((count * guesses) / length);
}
