// The lazy finder. Its tables are the counts of a sample of bytes, the latest position of each hash of three bytes and
// of four, and a ring with a link for each position: the one before it with the same hash of four bytes.
import {
  entry32,
  fillBytes,
  type Int,
  leadingZeros,
  load8,
  loadLittle32,
  max,
  min,
  setEntry32,
} from "../../../machine/operations.js";
import { clearPositions, hashWord, matchEnd, matchStart, slidePositions } from "../base/matching.kernel.js";
import {
  FINDER_SIZE,
  FIRST_OWN_CELL,
  INDEXED_CELL,
  literalLengthOf,
  MAX_MATCH_CELL,
  MIN_MATCH_CELL,
  OLDEST_CELL,
  putSequence,
  setLiteralLength,
  WINDOW_SIZE_CELL,
} from "../base/records.kernel.js";

export const WORKSPACE_SIZE: Int = 0x200000;

const HASH_BITS_CELL: Int = FIRST_OWN_CELL;
const RING_MASK_CELL: Int = FIRST_OWN_CELL + 1;
const SEARCH_DEPTH_CELL: Int = FIRST_OWN_CELL + 2;
const NICE_LENGTH_CELL: Int = FIRST_OWN_CELL + 3;
const LOOKAHEAD_CELL: Int = FIRST_OWN_CELL + 4;
const REGION_LENGTH_CELL: Int = FIRST_OWN_CELL + 5;
/** The greatest distance that both the window and the ring allow. */
const REACH_CELL: Int = FIRST_OWN_CELL + 6;
/** The addresses of two tables. */
const HEADS_CELL: Int = FIRST_OWN_CELL + 7;
const RING_CELL: Int = FIRST_OWN_CELL + 8;
/** With the end that it returns, the match that `improve` chose. */
const MATCH_START_CELL: Int = FIRST_OWN_CELL + 9;
const MATCH_DISTANCE_CELL: Int = FIRST_OWN_CELL + 10;
/** How far `parseRegion` got. */
const PARSED_CELL: Int = FIRST_OWN_CELL + 11;

/** The places of the other two, from the finder's address. */
const COUNTS: Int = FINDER_SIZE;
const TRIPLES: Int = COUNTS + 4 * 256;

/**
 * The input is parsed in regions of up to this length. All of a region's positions are chained first, in a loop with no
 * branch to mispredict. That also lets the search use the chains of positions ahead of it.
 */
export const REGION_LENGTH: Int = 16384;
/** How far past a region positions are chained, for the matches that reach out of it. */
export const OVERHANG: Int = 272;
/** The stride grows by one after every 2^this bytes without a match, to hurry through incompressible data. */
const STRIDE_SHIFT: Int = 7;
/** How far back the beginning of a run is looked for. */
const LONGEST_RUN_SKIP: Int = 64;
const TRIPLE_HASH_BITS: Int = 12;

/** A literal's cost is counted in 1/`BIT` of a bit. */
const BIT: Int = 256;
const SAMPLE_LENGTH: Int = 512;
/** For fewer bytes than make a sample: about that of text. */
const USUAL_LITERAL_COST: Int = 5 * BIT + BIT / 4;
/** Where a match is this long, the sample takes no byte. */
const SURE_MATCH: Int = 16;
/** A small sample shows less entropy than there is, so this many bytes of 8 bits are added to it. */
const UNSEEN_LITERALS: Int = 4;

// Rough prices in bits, fitted to text, source code, tables, pixels and executables.
/** What a match gains by ending a byte later, and loses by starting a byte later. */
const LATER_END_GAIN: Int = 5;
const LATER_START_LOSS: Int = 8;
/** What a match costs beside the bits of its distance. */
const MATCH_BITS: Int = 7;
/** No literal is taken to cost under a bit, so a match this long pays at any distance. */
const ALWAYS_WORTHWHILE: Int = 64;
/** Three-byte matches pay only among literals that are dearer than text's, and only when they are near. */
const TRIPLE_LITERAL_COST: Int = 5 * BIT + BIT / 2;
const TRIPLE_REACH: Int = 8192;

export function lazyTableSize(hashBits: Int, ringBits: Int): Int {
  return TRIPLES - COUNTS + (4 << min(hashBits, TRIPLE_HASH_BITS)) + (4 << hashBits) + (4 << ringBits);
}

export function startLazy(
  finder: Int,
  hashBits: Int,
  ringBits: Int,
  regionLength: Int,
  searchDepth: Int,
  niceLength: Int,
  lookahead: Int,
): void {
  const triples = 1 << min(hashBits, TRIPLE_HASH_BITS);
  setEntry32(finder, HASH_BITS_CELL, hashBits);
  setEntry32(finder, RING_MASK_CELL, (1 << ringBits) - 1);
  setEntry32(finder, SEARCH_DEPTH_CELL, searchDepth);
  setEntry32(finder, NICE_LENGTH_CELL, niceLength);
  setEntry32(finder, LOOKAHEAD_CELL, lookahead);
  setEntry32(finder, REGION_LENGTH_CELL, regionLength);
  setEntry32(finder, REACH_CELL, min(entry32(finder, WINDOW_SIZE_CELL), (1 << ringBits) - regionLength - OVERHANG));
  setEntry32(finder, HEADS_CELL, finder + TRIPLES + 4 * triples);
  setEntry32(finder, RING_CELL, finder + TRIPLES + 4 * triples + (4 << hashBits));
  // A link is written before it is followed, so the ring needs no clearing.
  clearPositions(finder + TRIPLES, triples + (1 << hashBits));
}

export function slideLazy(finder: Int, amount: Int): void {
  const ringEnd = entry32(finder, RING_CELL) + 4 * (entry32(finder, RING_MASK_CELL) + 1);
  slidePositions(finder + TRIPLES, (ringEnd - finder - TRIPLES) >> 2, amount);
}

function chainTo(finder: Int, end: Int): void {
  const heads = entry32(finder, HEADS_CELL);
  const ring = entry32(finder, RING_CELL);
  const ringMask = entry32(finder, RING_MASK_CELL);
  const shift = 32 - entry32(finder, HASH_BITS_CELL);
  let at = entry32(finder, INDEXED_CELL);
  for (; at < end; at++) {
    const slot = hashWord(loadLittle32(at), shift);
    setEntry32(ring, at & ringMask, entry32(heads, slot));
    setEntry32(heads, slot, at);
  }
  setEntry32(finder, INDEXED_CELL, at);
}

/** `BIT` × log2(`value`), from a parabola through each two powers of 2. @inline */
function roughLog2(value: Int): Int {
  const whole = 31 - leadingZeros(value);
  const fraction = ((value * BIT) >> whole) - BIT;
  return whole * BIT + fraction + ((fraction * (BIT - fraction) * 88) >> 16);
}

/**
 * About what an entropy-coded literal costs from `start` to `end`, which are chained. The sample is of the bytes at
 * which matches break off: a picture's background is most of its bytes, and none of its literals.
 */
function sampleLiteralCost(finder: Int, start: Int, end: Int): Int {
  if (end - start < SAMPLE_LENGTH) return USUAL_LITERAL_COST;
  const ring = entry32(finder, RING_CELL);
  const ringMask = entry32(finder, RING_MASK_CELL);
  const counts = finder + COUNTS;
  fillBytes(counts, 0, TRIPLES - COUNTS);
  // An odd step, so that the sample sees every byte of a 2-, 4- or 8-byte record.
  const step = ((end - start) / SAMPLE_LENGTH) | 1;
  let total = 0;
  for (let at = start; at < end; at += step) {
    const link = entry32(ring, at & ringMask);
    const isInReach = link >= max(entry32(finder, OLDEST_CELL), at - entry32(finder, REACH_CELL));
    const literal = isInReach ? matchEnd(at, at - link, at + SURE_MATCH) : at;
    if (literal === at + SURE_MATCH) continue;
    setEntry32(counts, load8(literal), entry32(counts, load8(literal)) + 1);
    total++;
  }
  let bits = total * roughLog2(max(total, 1)) + UNSEEN_LITERALS * 8 * BIT;
  for (let byte = 0; byte < 256; byte++) {
    const count = entry32(counts, byte);
    if (count > 1) bits -= count * roughLog2(count);
  }
  return bits / (total + UNSEEN_LITERALS);
}

/** The last position from `lowest` to `position` whose four bytes are not all the same. @inline */
function beforeRun(position: Int, lowest: Int): Int {
  let at = position;
  while ((loadLittle32(at) ^ (loadLittle32(at) >> 8)) << 8 === 0 && at > lowest) at--;
  return at;
}

/**
 * Starts from four bytes that match at `position`, and returns the end of the best match near there.
 *
 * Any better match, whether it is longer or starts a little later, covers the first byte that this one misses. So one
 * walk finds both kinds: along the chain of the four bytes that end in that byte, which is mostly far shorter than the
 * chain of the first four. Not so in a run, such as indentation: there the chain of its beginning is taken.
 * @inline
 */
function improve(finder: Int, position: Int, firstDistance: Int, end: Int, allowed: Int): Int {
  const ring = entry32(finder, RING_CELL);
  const ringMask = entry32(finder, RING_MASK_CELL);
  const maxMatch = entry32(finder, MAX_MATCH_CELL);
  const niceLength = entry32(finder, NICE_LENGTH_CELL);
  const lookahead = entry32(finder, LOOKAHEAD_CELL);
  let from = position;
  let distance = firstDistance;
  let to = matchEnd(from + 4, distance, from + min(end - from, maxMatch));
  let tries = allowed;
  for (let tail = 0; tail < to - 3 && to - 3 < entry32(finder, INDEXED_CELL) && to - from < niceLength && tries > 1; ) {
    tail = to - 3;
    const head = from;
    const headWord = loadLittle32(head);
    const aheadWord = loadLittle32(tail + 4);
    const pivot = beforeRun(tail, max(head + lookahead, tail - LONGEST_RUN_SKIP));
    const earliest = pivot - min(entry32(finder, REACH_CELL), head - entry32(finder, OLDEST_CELL));
    // Scores are bits saved, beside a match from `head` to the end of the tail.
    let bestScore = leadingZeros(distance) - LATER_END_GAIN;
    for (
      let link = entry32(ring, pivot & ringMask);
      link >= earliest && tries > 1;
      link = entry32(ring, link & ringMask)
    ) {
      tries--;
      // The words on either side of the tail tell, with a single branch, whether the candidate could win.
      const other = pivot - link;
      const skipped = (39 - leadingZeros(loadLittle32(head - other) ^ headWord)) >> 3;
      const difference = loadLittle32(tail + 4 - other) ^ aheadWord;
      const further = (32 - leadingZeros(~difference & (difference - 1))) >> 3;
      const startScore = leadingZeros(other) - skipped * LATER_START_LOSS;
      if (((bestScore - startScore - further * LATER_END_GAIN) & (skipped - lookahead - 1)) >= 0) continue;

      const otherFrom = head + skipped;
      const otherTo = matchEnd(otherFrom, other, otherFrom + min(end - otherFrom, maxMatch));
      const score = startScore + min(otherTo - tail - 4, niceLength) * LATER_END_GAIN;
      if (score <= bestScore || otherTo < to) continue;
      // A match that keeps growing earns more tries, at a rate that keeps the work linear.
      tries += min(otherTo - to, niceLength);
      bestScore = score;
      from = otherFrom;
      to = otherTo;
      distance = other;
      // After a later start, this chain may still hold a match that ends as late and starts sooner.
      if (skipped === 0 || further === 4) break;
    }
  }
  setEntry32(finder, MATCH_START_CELL, from);
  setEntry32(finder, MATCH_DISTANCE_CELL, distance);
  return to;
}

/**
 * Enters the three bytes at `position`, or two if matches may be so short. Returns the distance of a near match of
 * them, or 0.
 * @inline
 */
function swapTriple(finder: Int, position: Int, earliest: Int): Int {
  const unusedBits = 32 - 8 * entry32(finder, MIN_MATCH_CELL);
  const triple = loadLittle32(position) << unusedBits;
  const slot = hashWord(triple, 32 - min(entry32(finder, HASH_BITS_CELL), TRIPLE_HASH_BITS));
  const candidate = entry32(finder + TRIPLES, slot);
  setEntry32(finder + TRIPLES, slot, position);
  const isNear = candidate >= max(earliest, position - TRIPLE_REACH);
  return isNear && loadLittle32(candidate) << unusedBits === triple ? position - candidate : 0;
}

/** @inline */
function isWorthwhile(length: Int, distance: Int, literalCost: Int): boolean {
  return min(length, ALWAYS_WORTHWHILE) * literalCost >= (MATCH_BITS + 32 - leadingZeros(distance)) * BIT;
}

/** Takes the matches that start before `stop`. */
function parseRegion(finder: Int, start: Int, stop: Int, end: Int, first: Int): Int {
  const ring = entry32(finder, RING_CELL);
  const ringMask = entry32(finder, RING_MASK_CELL);
  const oldest = entry32(finder, OLDEST_CELL);
  const reach = entry32(finder, REACH_CELL);
  const minMatch = entry32(finder, MIN_MATCH_CELL);
  const searchEnd = min(stop, end - 3);
  // A little more, as a literal must also be told from a match.
  const literalCost = max(BIT, sampleLiteralCost(finder, start, searchEnd) + BIT / 4);
  const usesTriples = minMatch <= 3 && literalCost > TRIPLE_LITERAL_COST;
  let sequence = first;
  let anchor = start - literalLengthOf(first);
  let lastMatchEnd = start;
  for (let position = start; position < searchEnd; ) {
    const word = loadLittle32(position);
    const earliest = max(oldest, position - reach);
    let tries = entry32(finder, SEARCH_DEPTH_CELL);
    let candidate = entry32(ring, position & ringMask);
    while (candidate >= earliest && loadLittle32(candidate) !== word) {
      candidate = --tries > 0 ? entry32(ring, candidate & ringMask) : 0;
    }
    let from = position;
    let length = 0;
    let distance = 0;
    if (candidate >= earliest) {
      const to = improve(finder, position, position - candidate, end, tries);
      from = entry32(finder, MATCH_START_CELL);
      distance = entry32(finder, MATCH_DISTANCE_CELL);
      length = to - from;
    } else if (usesTriples) {
      distance = swapTriple(finder, position, earliest);
      if (distance > 0 && position + 1 < searchEnd) {
        // Three bytes are not worth losing four that start a byte later.
        const link = entry32(ring, (position + 1) & ringMask);
        if (link <= earliest || loadLittle32(link) !== loadLittle32(position + 1)) {
          length = matchEnd(position, distance, position + min(3, entry32(finder, MAX_MATCH_CELL))) - position;
        }
      }
    }
    if (length < minMatch || !isWorthwhile(length, distance, literalCost)) {
      // After a match that does not pay, the next few positions would mostly find the same one.
      if (length >= minMatch) position += length >> 2;
      position += 1 + ((position - lastMatchEnd) >> STRIDE_SHIFT);
      continue;
    }
    if (usesTriples && length > 3) swapTriple(finder, from, earliest);
    const to = from + length;
    // Its start may have been passed over, or lain in a chain that was too long.
    from = matchStart(from, distance, max(max(lastMatchEnd, oldest + distance), to - entry32(finder, MAX_MATCH_CELL)));
    sequence = putSequence(sequence, from - anchor, to - from, distance);
    position = anchor = lastMatchEnd = to;
  }
  const reached = max(stop, anchor);
  setLiteralLength(sequence, reached - anchor);
  setEntry32(finder, PARSED_CELL, reached);
  return sequence;
}

export function parseLazy(finder: Int, start: Int, end: Int, first: Int): Int {
  let sequence = first;
  for (let position = start; position < end; position = entry32(finder, PARSED_CELL)) {
    const stop = min(end, position + entry32(finder, REGION_LENGTH_CELL));
    chainTo(finder, min(stop + OVERHANG, end - 3));
    sequence = parseRegion(finder, position, stop, end, sequence);
  }
  return sequence;
}
