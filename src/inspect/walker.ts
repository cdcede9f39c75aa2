// What a format gives the inspector. There are two passes over the input:
//
// 1. `decoder` runs the real decoder. It alone gives the verdict, the warnings and the decoded bytes, so `inspect`,
//    `verify` and the decoder cannot disagree.
// 2. `walk` lists the fields, through the decoder's own header grammars.
import type { Trace } from "../bitio/trace.js";
import type { Jpeg2000Limits } from "../formats/jpeg2000/decode/limits.js";

/** What bits are spent on, for the chart. */
export type Category =
  | "headers"
  | "tables"
  | "literals"
  | "matches"
  | "stored"
  | "packet headers"
  | "code-blocks"
  | "metadata"
  | "checksums"
  | "padding";

/** The caller's options, checked. A format ignores those that it has no use for. */
export interface DecodingOptions extends Jpeg2000Limits {
  dictionary?: Uint8Array;
  allowTrailing?: boolean;
  maxOutputLength?: number;
  maxWindowSize?: number;
}

/** The part of the incremental decoders' shape that the inspector uses. */
export interface PullDecoder {
  push(chunk: Uint8Array): void;
  end(): void;
  /** The next piece of output, or `undefined` when input is needed or the stream is over. Throws `DecodeError`. */
  pull(): Uint8Array | undefined;
  /** Does what pulling everything would, without copying the output. */
  drain?(): void;
}

/**
 * What a walker reports to. Offsets count from the start of the whole input, and a field's offset is its lowest,
 * whichever way it is read. Fields may come in any order of offset, and may be 0 bits long. The recorder keeps the
 * cap on their number, so a walker just reports everything. It ignores `warn`, as warnings come from the decoder.
 */
export interface Recorder extends Trace {
  /**
   * Ask once in each block, before its symbols. If true, report every literal, match and sequence of the block.
   * If false, report one leaf for each run of them.
   */
  wantsSymbols(): boolean;
  /** A leaf for a run that mixes literals and matches. The chart counts all but `literalBits` as matches. */
  mixedSymbols(name: string, bitOffset: number, bitLength: number, literalBits: number, meaning?: string): void;
  /**
   * The next `byteCount` bytes of output cost `bitCount` bits, which start at `bitOffset`. Call it in the order of
   * the output, for all of it: once for each literal and match if symbols are wanted, else once for a whole block.
   */
  produced(byteCount: number, bitCount: number, bitOffset: number): void;
  /** `close` for a block. It gets the bytes `produced` since it was opened, and its bits in and bytes out in words. */
  closeBlock(value?: number | string, meaning?: string): void;
  /**
   * Returns a function that runs `report` as if the group that is open now were open again. It is for fields that
   * are stored in one place and understood later, as packet headers in a PPM or PPT segment are. The
   * arguments give the bits that those fields will cover.
   */
  bookmark(bitOffset: number, bitLength: number): (report: () => void) => void;
}

/** One format's part of the inspector. */
export interface Walker {
  /** Which bit of a byte has offset 0. */
  readonly bitOrder: "lsb" | "msb";
  /** By the name of a field or group. Any other takes its group's category, and at the top that is `"headers"`. */
  readonly categories: Readonly<Record<string, Category>>;
  /**
   * The meaning of a field or group that was reported without one. It is asked only for those that are kept, and it
   * keeps the words out of the decoder's bundle. `group` is the name of the enclosing group, or `""`.
   */
  explain(name: string, value: number | string | undefined, group: string): string | undefined;
  /**
   * The real decoder, in bounded memory, with every warning sent to `trace.warn`; `trace` ignores fields. A warning
   * may be sent again, or a million times: repeats are dropped and the number is bounded.
   */
  decoder(options: DecodingOptions, trace: Trace): PullDecoder;
  /**
   * Reports every bit of a valid input in exactly one leaf, padding and trailing bytes too. At a fault it throws the
   * decoder's `DecodeError`, best after reporting the field at fault, and may leave groups open. It need not make
   * the output, so it may pass over a wrong checksum and `maxOutputLength`.
   */
  walk(bytes: Uint8Array, recorder: Recorder, options: DecodingOptions): void;
}
