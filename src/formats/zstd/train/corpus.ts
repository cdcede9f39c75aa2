// A k-mer is the few bytes that start at some position. One that many samples have is worth a place in a dictionary.
import { viewOf } from "../../../bitio/arguments.js";
import { bitsToHold } from "../../../codes/lz/base/matching.kernel.js";

/** About the shortest match that saves bytes at a dictionary's distances. */
export const KMER_LENGTH = 6;

/** K-mers are known by a hash alone. Those that collide are counted together. */
const MIN_HASH_BITS = 10;
const MAX_HASH_BITS = 22;
const MAX_GAP = 0xffff;

/** Samples end to end, with the k-mers that they have in common. */
export class Corpus {
  readonly bytes: Uint8Array;
  /** By position. It is 0, whose count stays 0, where a sample ends too soon for a k-mer. */
  readonly hashes: Int32Array;
  /** By position: how far back its k-mer last occurred, or `MAX_GAP` if that is less. */
  readonly gaps: Uint16Array;
  /** By hash: how many samples have the k-mer. Repeats within one sample need no dictionary. */
  readonly counts: Int32Array;
  length = 0;
  sampleCount = 0;
  /** By hash: the last position that had it. */
  private readonly latest: Int32Array;

  /** `capacity` is the length of all the samples to come. */
  constructor(capacity: number) {
    this.bytes = new Uint8Array(capacity);
    this.hashes = new Int32Array(capacity);
    this.gaps = new Uint16Array(capacity);
    this.counts = new Int32Array(1 << bitsToHold(capacity, MIN_HASH_BITS, MAX_HASH_BITS));
    this.latest = new Int32Array(this.counts.length).fill(-MAX_GAP);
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
    const { hashes, gaps, counts, latest } = this;
    const shift = Math.clz32(counts.length) + 1;
    for (let at = start; at <= end - KMER_LENGTH; at++) {
      const mixed = Math.imul(view.getInt32(at, true), 0x9e3779b1) ^ view.getUint16(at + 4, true);
      const hash = Math.imul(mixed, 0x85ebca6b) >>> shift || 1;
      hashes[at] = hash;
      gaps[at] = Math.min(at - latest[hash], MAX_GAP);
      if (latest[hash] < start) counts[hash]++;
      latest[hash] = at;
    }
  }
}
