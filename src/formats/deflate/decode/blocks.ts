// RFC 1951, section 3.2.3: the blocks of one deflate stream. frames.ts puts the zlib and gzip wrappers around them.
import { DecodeError } from "../../../bitio/errors.js";
import type { Trace } from "../../../bitio/trace.js";
import { DecoderCore } from "../../codec/decoder-core.js";
import { type History, type RecentOutput, startHistory } from "../../codec/recent-output.js";
import type { Steps } from "../../codec/steps.js";
import { blockHeaderGrammar } from "../syntax/block-header.js";
import { END_OF_BLOCK, MAX_CODE_LENGTH, WINDOW_SIZE } from "../syntax/constants.js";
import { AT_MOST_29_DISTANCES, dynamicHeaderGrammar, ReadDynamicHeader } from "../syntax/dynamic-header.js";
import { badField, takeField } from "../syntax/fields.js";
import { isLiteral, specialSymbol, widthOf } from "./entries.kernel.js";
import { kernel } from "./sequences.compiled.js";
import { decodeQuickly, recent } from "./sequences.js";
import { MAX_TURN_LENGTH } from "./sequences.kernel.js";
import { forgetCodes, lookUp, symbolValue, useCodes } from "./tables.js";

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

/** The decoder of deflate's blocks. */
export abstract class Inflater extends DecoderCore {
  observer: InflateObserver | undefined;
  /** With a trace, every field and symbol is reported, and the kernel is not used. */
  trace: Trace | undefined;
  /** Matches that reach further are valid, but `observer` hears of them. */
  declaredWindow = WINDOW_SIZE;

  #history!: History;
  #dynamicHeader: ReadDynamicHeader | undefined;
  #updateChecksum: UpdateChecksum | undefined;
  #checksum = 0;
  /** The length of the output that `checksum` covers. */
  #checked = 0;

  moveIn(): RecentOutput {
    return recent.moveIn(kernel.borrow(), this);
  }

  /** Decodes a deflate stream, up to the next whole byte. Returns the checksum of its output. */
  *blocks(dictionary: Uint8Array | undefined, updateChecksum?: UpdateChecksum, initial: number = 0): Steps<number> {
    const { reader, observer, trace } = this;
    this.#history = startHistory(this.outputLength, WINDOW_SIZE, dictionary);
    this.#checked = this.outputLength;
    this.#updateChecksum = this.verifyChecksum ? updateChecksum : undefined;
    this.#checksum = initial;
    for (let last = false; !last; ) {
      trace?.open("block");
      const header = yield* blockHeaderGrammar(reader, trace);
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
        yield* dynamicHeaderGrammar(reader, codes, trace);
        forgetCodes(codes);
        observer?.dynamicCodes?.(codes, start);
        yield* this.#compressedData(codes);
      }
      observer?.endBlock?.(header.type);
    }
    if (!reader.isAligned) takeField(reader, "padding", -reader.bitOffset & 7, trace);
    this.#catchUpChecksum();
    return this.#checksum >>> 0;
  }

  *#storedData(length: number): Steps {
    this.observer?.storedData?.();
    for (let left = length; left > 0; ) {
      while (this.available === 0) yield "a stored block";
      if (this.#needsRoom()) yield* this.#makeRoom();
      const count = Math.min(left, this.available, this.output.length - this.outputAt, this.outputRoom + 1);
      this.output.set(this.peekBytes(count), this.outputAt);
      this.reader.skip(8 * count);
      this.outputAt += count;
      left -= count;
      if (this.outputRoom < 0) yield;
    }
  }

  /** The kernel does most of the work. Whatever it stops at is read here, one symbol at a time. */
  *#compressedData(codes: ReadDynamicHeader | undefined): Steps {
    for (;;) {
      if (this.#needsRoom()) yield* this.#makeRoom();
      let length = this.trace ? 0 : decodeQuickly(this, codes, this.#history, this.declaredWindow);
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
    const workspace = kernel.borrow();
    useCodes(workspace, codes);
    const entry = lookUp(workspace, isDistance, this.reader.peekBits(MAX_CODE_LENGTH));
    return widthOf(entry) > this.reader.bitsLeft ? -1 : entry;
  }

  /** Reads the symbol that `nextEntry` found, and returns its byte, length or distance. */
  #takeSymbol(entry: number, isDistance: boolean): number {
    const value = symbolValue(entry, isDistance, this.reader.readBits(widthOf(entry)));
    this.observer?.symbol?.(entry, value, isDistance);
    const symbol = specialSymbol(entry);
    if (symbol < 0 || symbol === END_OF_BLOCK) return value;
    const name = isDistance ? "distance" : "literal/length";
    const start = this.bitOffset - widthOf(entry);
    if (entry === 0) throw new DecodeError("bad-codeword", `the ${name} code has no such codeword`, start);
    throw badField("bad-symbol", `a ${name} symbol`, symbol, isDistance ? AT_MOST_29_DISTANCES : "at most 285", start);
  }

  #copyMatch(length: number, distance: number, bitOffset: number): void {
    const { output } = this;
    const { dictionary, start } = this.#history;
    const produced = this.outputLength - start;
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
    return this.outputAt > this.output.length - MAX_TURN_LENGTH;
  }

  /** Lets the caller take the output, and then grows or slides the buffer. */
  *#makeRoom(): Steps {
    this.#catchUpChecksum();
    yield;
    // The rest of the input is likely to expand as the first part did.
    this.reserve(
      2 * MAX_TURN_LENGTH,
      WINDOW_SIZE,
      1.25 * this.outputLength * (1 + this.reader.bitsLeft / (this.bitOffset + 8)),
    );
  }

  #catchUpChecksum(): void {
    const start = this.#checked - this.outputBase;
    if (this.#updateChecksum) this.#checksum = this.#updateChecksum(this.#checksum, this.output, start, this.outputAt);
    this.#checked = this.outputLength;
  }
}
