// RFC 1951, section 3.2.3: the blocks of one deflate stream. wrappers.ts puts the zlib and gzip wrappers around them.
import { DecodeError } from "../../../bitio/errors.js";
import type { Trace } from "../../../bitio/trace.js";
import { DecoderCore } from "../../codec/decoder-core.js";
import type { Steps } from "../../codec/steps.js";
import { blockHeaderGrammar } from "../syntax/block-header.js";
import { END_OF_BLOCK, MAX_CODE_LENGTH, WINDOW_SIZE } from "../syntax/constants.js";
import { dynamicHeaderGrammar, ReadDynamicHeader } from "../syntax/dynamic-header.js";
import { badField, takeField } from "../syntax/fields.js";
import { decodeQuickly, OUTPUT_MARGIN } from "./sequences.js";
import { isLiteral, loadCodes, lookUp, specialSymbol, symbolValue, useCodes } from "./tables.js";

/** How the inspector follows a decoder. Each call comes just after the bits that it is about have been read. */
export interface InflateObserver {
  /** A stored block's bytes come next. */
  storedData?(): void;
  symbol?(entry: number, value: number, isDistance: boolean): void;
  endBlock?(type: string): void;
  dynamicCodes?(header: ReadDynamicHeader, bitOffset: number): void;
  /** The first match of a stream that reaches beyond the window that the zlib header declares. */
  farMatch?(distance: number, window: number, bitOffset: number): void;
}

/** `updateCrc32` or `updateAdler32`. */
type UpdateChecksum = (previous: number, bytes: Uint8Array, start: number, end: number) => number;

/** One-call decoders never stop inside a block, so they can all keep its code lengths in the same place. */
let oneCallHeader: ReadDynamicHeader | undefined;

/** The decoder of deflate's blocks. It is its own bit reader, for the headers' grammars too. */
export abstract class Inflater extends DecoderCore {
  /** How many bits of the byte at `inputAt` have been read. */
  bitAt = 0;
  observer: InflateObserver | undefined;
  /** With a trace, every field and symbol is reported, and the quick loop is not used. */
  trace: Trace | undefined;
  /** Matches that reach further are valid, but `observer` hears of them. */
  declaredWindow = WINDOW_SIZE;

  /** The length of the output when the current deflate stream began. No match reaches back past that. */
  #streamStart = 0;
  #presetDictionary: Uint8Array | undefined;
  #dynamicHeader: ReadDynamicHeader | undefined;
  #updateChecksum: UpdateChecksum | undefined;
  #checksum = 0;
  /** The length of the output that `checksum` covers. */
  #checked = 0;

  override get bitOffset(): number {
    return (this.inputBase + this.inputAt) * 8 + this.bitAt;
  }

  get bitsLeft(): number {
    return (this.inputEnd - this.inputAt) * 8 - this.bitAt;
  }

  /** Bits past the end count as 0. */
  peekBits(width: number): number {
    const { input, inputAt } = this;
    let word = 0;
    if (inputAt + 4 <= this.inputEnd) word = this.inputView.getInt32(inputAt, true);
    else for (let at = this.inputEnd - 1; at >= inputAt; at--) word = (word << 8) | input[at];
    return (word >>> this.bitAt) & ~(-1 << width);
  }

  readBits(width: number): number {
    if (width > 24) return this.readBits(16) + this.readBits(width - 16) * 0x10000;
    const value = this.peekBits(width);
    const end = this.bitAt + width;
    this.inputAt += end >> 3;
    this.bitAt = end & 7;
    return value;
  }

  /** Decodes a deflate stream, up to the next whole byte. Returns the checksum of its output. */
  *blocks(dictionary: Uint8Array | undefined, updateChecksum?: UpdateChecksum, initial: number = 0): Steps<number> {
    const { observer, trace } = this;
    this.#presetDictionary = dictionary;
    this.#streamStart = this.#checked = this.outputLength;
    this.#updateChecksum = this.verifyChecksum ? updateChecksum : undefined;
    this.#checksum = initial;
    for (let last = false; !last; ) {
      trace?.open("block");
      const header = yield* blockHeaderGrammar(this, trace);
      last = header.last;
      if (header.type === "stored") {
        yield* this.#storedData(header.length);
      } else if (header.type === "fixed") {
        yield* this.#compressedData(undefined);
      } else {
        const start = this.bitOffset;
        oneCallHeader ??= new ReadDynamicHeader();
        this.#dynamicHeader ??= this.isOneCall ? oneCallHeader : new ReadDynamicHeader();
        const codes = this.#dynamicHeader;
        yield* dynamicHeaderGrammar(this, codes, trace);
        loadCodes(codes);
        observer?.dynamicCodes?.(codes, start);
        yield* this.#compressedData(codes);
      }
      observer?.endBlock?.(header.type);
    }
    if (this.bitAt > 0) takeField(this, "padding", 8 - this.bitAt, trace);
    this.#catchUpChecksum();
    return this.#checksum >>> 0;
  }

  *#storedData(length: number): Steps {
    this.observer?.storedData?.();
    for (let left = length; left > 0; ) {
      while (this.available === 0) yield "a stored block";
      if (this.#needsRoom()) yield* this.#makeRoom();
      const count = Math.min(left, this.available, this.output.length - this.outputAt, this.outputRoom + 1);
      this.output.set(this.input.subarray(this.inputAt, this.inputAt + count), this.outputAt);
      this.inputAt += count;
      this.outputAt += count;
      left -= count;
      if (this.outputRoom < 0) yield;
    }
  }

  /** The quick loop does most of the work. Whatever it stops at is read here, one symbol at a time. */
  *#compressedData(codes: ReadDynamicHeader | undefined): Steps {
    for (;;) {
      if (this.#needsRoom()) yield* this.#makeRoom();
      let length = 0;
      if (!this.trace) {
        const room = Math.min(this.output.length - this.outputAt, this.outputRoom) - OUTPUT_MARGIN;
        useCodes(codes);
        length = decodeQuickly(this, room, this.outputLength - this.#streamStart, this.declaredWindow);
      }
      if (length === 0) {
        if (this.#needsRoom()) continue;
        let entry = this.#nextEntry(codes, false);
        for (; entry < 0; entry = this.#nextEntry(codes, false)) yield "a literal/length code";
        length = this.#takeSymbol(entry, false);
        if (specialSymbol(entry) === END_OF_BLOCK) return;
        if (isLiteral(entry)) {
          this.output[this.outputAt++] = length;
          length = 0;
        }
      }
      if (length > 0) {
        let entry = this.#nextEntry(codes, true);
        for (; entry < 0; entry = this.#nextEntry(codes, true)) yield "a distance code";
        const start = this.bitOffset;
        this.#copyMatch(length, this.#takeSymbol(entry, true), start);
      }
      if (this.outputRoom < 0) yield;
    }
  }

  /** The table entry of the next symbol, or −1 if not all its bits are there. */
  #nextEntry(codes: ReadDynamicHeader | undefined, isDistance: boolean): number {
    useCodes(codes);
    const entry = lookUp(isDistance, this.peekBits(MAX_CODE_LENGTH));
    return (entry & 31) > this.bitsLeft ? -1 : entry;
  }

  /** Reads the symbol that `nextEntry` found, and returns its byte, length or distance. */
  #takeSymbol(entry: number, isDistance: boolean): number {
    const value = symbolValue(entry, isDistance, this.readBits(entry & 31));
    this.observer?.symbol?.(entry, value, isDistance);
    const symbol = specialSymbol(entry);
    if (symbol < 0 || symbol === END_OF_BLOCK) return value;
    const name = isDistance ? "distance" : "literal/length";
    const start = this.bitOffset - (entry & 31);
    if (entry === 0) throw new DecodeError("bad-codeword", `the ${name} code has no such codeword`, start);
    throw badField("bad-symbol", `a ${name} symbol`, symbol, `at most ${isDistance ? 29 : 285}`, start);
  }

  #copyMatch(length: number, distance: number, bitOffset: number): void {
    const { output } = this;
    const dictionary = this.#presetDictionary;
    const produced = this.outputLength - this.#streamStart;
    const reach = produced + (dictionary?.length ?? 0);
    if (distance > reach) {
      const message = `a distance is ${distance}, but the data before it has length ${reach}`;
      throw new DecodeError("distance-too-far", message, bitOffset);
    }
    if (distance > this.declaredWindow) {
      this.observer?.farMatch?.(distance, this.declaredWindow, bitOffset);
      this.declaredWindow = WINDOW_SIZE;
    }
    let to = this.outputAt;
    const end = to + length;
    if (dictionary) {
      for (let from = reach - distance; from < dictionary.length && to < end; ) output[to++] = dictionary[from++];
    }
    for (; to < end; to++) output[to] = output[to - distance];
    this.outputAt = end;
  }

  #needsRoom(): boolean {
    return this.outputAt >= this.output.length - OUTPUT_MARGIN;
  }

  /** Lets the caller take the output, and then grows or slides the buffer. */
  *#makeRoom(): Steps {
    this.#catchUpChecksum();
    yield;
    // The rest of the input is likely to expand as the first part did.
    this.reserve(2 * OUTPUT_MARGIN, WINDOW_SIZE, (1.25 * this.outputLength * this.inputEnd) / (this.inputAt + 1));
  }

  #catchUpChecksum(): void {
    const start = this.#checked - this.outputBase;
    if (this.#updateChecksum) this.#checksum = this.#updateChecksum(this.#checksum, this.output, start, this.outputAt);
    this.#checked = this.outputLength;
  }
}
