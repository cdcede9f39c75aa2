// Parses samples against a dictionary's content, as the encoder would, and counts what that leaves to be coded.
import { FinderWindow } from "../../../codes/lz/base/finder-window.js";
import { bitsToHold } from "../../../codes/lz/base/matching.kernel.js";
import { parseSize, SEQUENCE_SIZE } from "../../../codes/lz/base/records.kernel.js";
import type { Search, SearchLimits } from "../../../codes/lz/base/search.js";
import { doubleHashSearch } from "../../../codes/lz/finders/double-hash.js";
import { singleHashSearch } from "../../../codes/lz/finders/single-hash.js";
import { MAX_SPAN } from "../../../codes/lz/sequences.js";
import { type Functions, kernel } from "../encode/encode.compiled.js";
import { BlockContent, blockScratchSize } from "../encode/sections/block-content.js";
import { COST_SCALE, emptyStatistics, entropyCost, type Statistics } from "../encode/sections/costs.js";
import { STATE_START } from "../encode/sections/layout.kernel.js";
import { MAX_BLOCK_SIZE, SEQUENCE_FIELDS, START_REPEAT_OFFSETS } from "../syntax/constants.js";

/** The window of a trial, and the largest that HTTP allows. */
export const MAX_CONTENT_LENGTH = 0x800000;

/** Below this length, our encoder and libzstd both look for shorter matches. */
const SHORT_CONTENT = 0x3000;

const LIMITS: SearchLimits = { windowSize: MAX_CONTENT_LENGTH, minMatch: 4, maxMatch: MAX_SPAN, minDistance: 1 };

/** Like the default level's. Its tables are small, as they are copied for every sample. */
export function usualSearch(contentLength: number): Search<Functions> {
  const hashLength = contentLength < SHORT_CONTENT ? 4 : 5;
  return doubleHashSearch(LIMITS, { hashBits: bitsToHold(contentLength >> 1, 13, 18), hashLength });
}

/** Like level 1's. It misses short matches, as does any encoder that indexes only part of a dictionary. */
export function hastySearch(): Search<Functions> {
  return singleHashSearch(LIMITS, { hashBits: 15, hashLength: 6 });
}

/** The symbols of all `samples`, each as a frame of its own that starts from `content`. */
export function countSymbols(
  content: Uint8Array,
  samples: readonly Uint8Array[],
  search: Search<Functions>,
): Statistics {
  const window = windowAfter(content, search);
  const primed = window.snapshot();
  const repeatOffsets = Int32Array.from(START_REPEAT_OFFSETS);
  const totals = emptyStatistics();
  for (const sample of samples) {
    window.restore(primed);
    const parseRoom = parseSize(sample.length, search.shortestMatch);
    const workspace = window.append(sample, 0, sample.length, parseRoom + blockScratchSize(sample.length));
    window.parse(workspace, window.scratch);
    const block = new BlockContent(workspace, window.start, window.end, window.scratch, window.scratch + parseRoom);
    block.beginBlock(repeatOffsets);
    block.gather(window.end, true, block.latest);
    for (let index = 0; index < totals.all.length; index++) totals.all[index] += block.latest.all[index];
  }
  window.leave();
  return totals;
}

function windowAfter(content: Uint8Array, search: Search<Functions>): FinderWindow<Functions> {
  const layout = { finder: STATE_START, chunkSize: MAX_BLOCK_SIZE };
  const window = new FinderWindow(kernel, layout, search, MAX_SPAN);
  window.appendHistory(content, 0, content.length);
  window.parse(window.append(content, 0, 0, SEQUENCE_SIZE), window.scratch);
  return window;
}

/** The counts of the three fields, in the order of `SEQUENCE_FIELDS`. */
export function fieldCounts({ literalsLengths, offsets, matchLengths }: Statistics): Int32Array[] {
  return [literalsLengths, offsets, matchLengths];
}

/** What the symbols and their extra bits take with tables made for them, in bits times `COST_SCALE`. */
export function costOf(statistics: Statistics): number {
  const entropyOf = (counts: Int32Array): number =>
    entropyCost(
      counts,
      counts.length,
      counts.reduce((sum, count) => sum + count),
    );
  let cost = entropyOf(statistics.literals);
  for (const [index, counts] of fieldCounts(statistics).entries()) {
    cost += entropyOf(counts);
    for (const [code, bits] of SEQUENCE_FIELDS[index].extraBits.entries()) cost += counts[code] * bits * COST_SCALE;
  }
  return cost;
}
