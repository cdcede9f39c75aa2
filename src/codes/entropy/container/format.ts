// The layout that the four one-call coders share. docs/entropy-containers.md describes it.

/** The high four bits of the first byte. The low four are the coder's number. */
export const FORMAT_VERSION = 1;

export const HUFFMAN = 1;
export const FSE = 2;
export const RANS = 3;
export const RANGE = 4;

/** What a block holds. Only the range coder has adaptive blocks. */
export const STORED = 0;
export const RUN = 1;
export const STATIC = 2;
export const ADAPTIVE = 3;

/** For every block but the last, so that building tables never outweighs the output. */
export const MIN_BLOCK_LENGTH = 4096;

/** For static and adaptive blocks, so that a few bytes cannot claim much work. */
export const MAX_CODED_LENGTH = 1 << 20;

/** A static block of this many bytes has four Huffman streams or rANS states. A shorter one has one. */
export const MIN_INTERLEAVED_LENGTH = 4096;

export const CHECKSUM_SIZE = 4;

export interface Block {
  type: number;
  /** How many bytes it stands for. */
  length: number;
  /** What follows its header. */
  body: Uint8Array;
}
