// A k-mer is the few bytes that start at some position. One that many samples have is worth a place in a dictionary.
import { viewOf } from "../../../bitio/arguments.js";
import { bitsToHold } from "../../../codes/lz/base/matching.kernel.js";

/** About the shortest match that saves bytes at a dictionary's distances. */
export const KMER_LENGTH = 6;

/** K-mers are told apart by a hash alone. Those that collide are counted together. */
const MIN_HASH_BITS = 10;
const MAX_HASH_BITS = 22;
const MAX_GAP = 0xffff;

/**
 * Samples end to end, with the k-mers that they have in common. Those are numbered from 1 as they first occur, so that
 * a pass over the corpus finds most of its table entries in the cache.
 */
export class Corpus {
  readonly bytes: Uint8Array;
  /** By position. It is 0, whose count stays 0, where a sample ends too soon for a k-mer. */
  readonly kmers: Int32Array;
  /** By position: how far back its k-mer last occurred, or `MAX_GAP` if that is less. */
  readonly gaps: Uint16Array;
  /** By k-mer: how many samples have the k-mer. Repeats within one sample need no dictionary. */
  readonly counts: Int32Array;
  length = 0;
  sampleCount = 0;
  kmerCount = 0;
  /** By hash: its k-mer, or 0. */
  private readonly numbers: Int32Array;
  /** By k-mer: the last position that had it. */
  private readonly latest: Int32Array;

  /** `capacity` is the length of all the samples to come. */
  constructor(capacity: number) {
    this.bytes = new Uint8Array(capacity);
    this.kmers = new Int32Array(capacity);
    this.gaps = new Uint16Array(capacity);
    this.numbers = new Int32Array(1 << bitsToHold(capacity, MIN_HASH_BITS, MAX_HASH_BITS));
    this.counts = new Int32Array(this.numbers.length + 1);
    this.latest = new Int32Array(this.numbers.length + 1);
  }

  add(samples: readonly Uint8Array[]): void {
    const view = viewOf(this.bytes);
    for (const sample of samples) {
      this.bytes.set(sample, this.length);
      this.countKmers(view, this.length, this.length + sample.length);
      this.length += sample.length;
    }
    this.sampleCount += samples.length;
  }

  private countKmers(view: DataView, start: number, end: number): void {
    const { kmers, gaps, counts, numbers, latest } = this;
    const shift = Math.clz32(numbers.length) + 1;
    for (let at = start; at <= end - KMER_LENGTH; at++) {
      const mixed = Math.imul(view.getInt32(at, true), 0x9e3779b1) ^ view.getUint16(at + 4, true);
      const hash = Math.imul(mixed, 0x85ebca6b) >>> shift;
      if (numbers[hash] === 0) {
        numbers[hash] = ++this.kmerCount;
        latest[this.kmerCount] = -MAX_GAP;
      }
      const kmer = numbers[hash];
      kmers[at] = kmer;
      gaps[at] = Math.min(at - latest[kmer], MAX_GAP);
      if (latest[kmer] < start) counts[kmer]++;
      latest[kmer] = at;
    }
  }
}
