// Chooses a dictionary's content, after Liao, Petri, Moffat and Wirth, "Effective construction of relative Lempel-Ziv
// dictionaries" (2016). The corpus is cut into epochs, and each gives the segment whose k-mers are worth the most,
// leaving out those that an earlier segment covers.
import { type Corpus, KMER_LENGTH } from "./corpus.js";

/** Segments may come out short, and then the epochs are gone through again. A limit keeps the time linear. */
const MAX_ROUNDS = 3;

/** A k-mer that one in so many samples has is part of a common phrase. */
const COMMON_SHARE = 32;
/** A segment grows by less than this to complete such a phrase. */
const MAX_COMPLETION = 128;

/** Up to `size` bytes, in segments of about `segmentLength`, which is a power of two. */
export function selectContent(corpus: Corpus, size: number, segmentLength: number): Uint8Array {
  const cover = new Cover(corpus, segmentLength);
  const epochs = Math.ceil(Math.min(size, corpus.length) / segmentLength);
  const startOf = (epoch: number): number => Math.floor((epoch * corpus.length) / epochs);
  // The first segments are the most used, so they go last, where offsets are cheapest.
  const content = new Uint8Array(size);
  let room = size;
  for (let turn = 0; turn < MAX_ROUNDS * epochs && room > 0; turn++) {
    const epoch = turn % epochs;
    const segment = cover.take(cover.bestStart(startOf(epoch), startOf(epoch + 1))).subarray(-room);
    room -= segment.length;
    content.set(segment, room);
  }
  return content.subarray(room);
}

/**
 * By k-mer. The square root, as in the paper, keeps a few k-mers that are everywhere from outweighing all others. One
 * that a single sample has may be chance, and only fills room that is left over.
 */
function worthsOf({ counts, kmerCount }: Corpus): Int32Array {
  const worths = new Int32Array(kmerCount + 1);
  for (let kmer = 1; kmer <= kmerCount; kmer++) worths[kmer] = 1 + Math.floor(Math.sqrt(256 * (counts[kmer] - 1)));
  return worths;
}

/** Knows which k-mers the segments so far have left uncovered. */
class Cover {
  private readonly corpus: Corpus;
  /** By k-mer, and 0 once it is covered. */
  private readonly worths: Int32Array;
  /** How many k-mers a segment has. */
  private readonly span: number;
  /** A ring, by position: what a sliding segment gains or loses when its last k-mer gets there. */
  private readonly changes: Int32Array;

  constructor(corpus: Corpus, segmentLength: number) {
    this.corpus = corpus;
    this.worths = worthsOf(corpus);
    this.span = segmentLength - KMER_LENGTH + 1;
    this.changes = new Int32Array(segmentLength);
  }

  /** Where the segment starts whose distinct k-mers between `from` and `to` are worth the most. */
  bestStart(from: number, to: number): number {
    const { worths, span, changes } = this;
    const { kmers, gaps } = this.corpus;
    const mask = changes.length - 1;
    let best = from;
    let bestWorth = 0;
    let worth = 0;
    changes.fill(0);
    for (let at = from; at < to; at++) {
      const own = worths[kmers[at]];
      const gap = gaps[at];
      // A k-mer that is in the segment already counts again only when its earlier copy has slid out.
      changes[(gap < span && gap <= at - from ? at - gap + span : at) & mask] += own;
      changes[(at + span) & mask] -= own;
      worth += changes[at & mask];
      changes[at & mask] = 0;
      if (worth > bestWorth) {
        bestWorth = worth;
        best = at;
      }
    }
    return Math.max(from, best - span + 1);
  }

  /** Covers the segment at `start`, and returns it without the worthless bytes at its ends. It may be empty. */
  take(start: number): Uint8Array {
    const { worths } = this;
    const { bytes, kmers, length } = this.corpus;
    let first = start;
    let last = Math.min(start + this.span, length) - 1;
    while (first <= last && worths[kmers[first]] === 0) first++;
    if (first > last) return bytes.subarray(0, 0);
    while (worths[kmers[last]] === 0) last--;
    last = this.endOfPhrase(last);
    for (let at = first; at <= last; at++) worths[kmers[at]] = 0;
    return bytes.subarray(first, last + KMER_LENGTH);
  }

  /** A fast match finder knows one copy of a phrase, so a copy that is cut short would hide the whole ones. */
  private endOfPhrase(last: number): number {
    const { kmers, counts, sampleCount } = this.corpus;
    const common = Math.max(2, Math.floor(sampleCount / COMMON_SHARE));
    const limit = last + Math.min(MAX_COMPLETION, this.span >> 1);
    // The end of a sample stops this, as no k-mer starts there.
    for (let end = last; end < limit; end++) if (counts[kmers[end + 1]] < common) return end;
    return last;
  }
}
