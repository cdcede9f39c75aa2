import type { InflateObserver, Inflater } from "../../formats/deflate/decode/blocks.js";
import { extraBitsOf, isLiteral, specialSymbol, widthOf } from "../../formats/deflate/decode/entries.kernel.js";
import { symbolValue } from "../../formats/deflate/decode/tables.js";
import { distanceCode, END_OF_BLOCK, FIRST_LENGTH_SYMBOL, lengthCode } from "../../formats/deflate/syntax/constants.js";
import type { Recorder } from "../walker.js";
import { counted } from "../words.js";

/** Turns what a decoder reads in its blocks' data into fields. The headers' grammars report their own. */
export class BlockReporter implements InflateObserver {
  /** Whether this block's symbols are listed one by one. Not known until its first symbol. */
  private listsSymbols: boolean | undefined;
  private isStored = false;
  /** The bits whose output has not been reported yet. */
  private start = 0;
  private end = 0;
  private reportedLength = 0;
  private literalCount = 0;
  private literalBits = 0;
  private matchCount = 0;
  private matchLength = 0;

  constructor(
    private readonly decoder: Inflater,
    private readonly recorder: Recorder,
  ) {}

  storedData(): void {
    this.isStored = true;
    this.start = this.decoder.bitOffset;
  }

  symbol(entry: number, value: number, isDistance: boolean): void {
    const end = this.decoder.bitOffset;
    const width = widthOf(entry);
    const start = end - width;
    if (this.listsSymbols === undefined) {
      this.listsSymbols = this.recorder.wantsSymbols();
      this.start = this.end = start;
    }
    const special = specialSymbol(entry);
    if (special >= 0) {
      this.flush();
      if (special === END_OF_BLOCK) this.recorder.field("end of block", start, width, special);
      else if (width > 0) this.recorder.field("unused symbol", start, width, special);
      return;
    }
    if (this.listsSymbols) {
      this.list(entry, value, isDistance, start);
    } else if (isDistance) {
      this.matchCount++;
    } else if (isLiteral(entry)) {
      this.literalCount++;
      this.literalBits += width;
    }
    this.end = end;
  }

  endBlock(type: string): void {
    this.flush();
    this.listsSymbols = undefined;
    this.recorder.closeBlock(undefined, type);
  }

  /** Reports the symbols and the output that are held back. After a fault too, which then follows them. */
  flush(): void {
    if (this.listsSymbols === false && this.end > this.start) {
      const meaning = `${counted(this.literalCount, "literal")}, ${counted(this.matchCount, "match", "matches")}`;
      this.recorder.mixedSymbols("compressed data", this.start, this.end - this.start, this.literalBits, meaning);
      this.literalCount = this.literalBits = this.matchCount = 0;
    }
    // Asking the decoder keeps out a match that it has read and then refused.
    const count = this.decoder.outputLength - this.reportedLength;
    if (this.isStored && count > 0) {
      this.end = this.start + count * 8;
      this.recorder.field("stored data", this.start, count * 8, undefined, counted(count, "byte"));
    }
    this.isStored = false;
    if (count > 0) this.recorder.produced(count, this.end - this.start, this.start);
    this.reportedLength += count;
    this.start = this.end;
  }

  private list(entry: number, value: number, isDistance: boolean, start: number): void {
    const { recorder } = this;
    const width = widthOf(entry);
    if (!isDistance) this.flush();
    if (!isDistance && isLiteral(entry)) {
      recorder.field("literal", start, width, value);
      return;
    }
    const base = symbolValue(entry, isDistance, 0);
    const symbol = isDistance ? distanceCode(base) : FIRST_LENGTH_SYMBOL + lengthCode(base);
    const extraBits = extraBitsOf(entry);
    const meaning = `symbol ${symbol}${extraBits > 0 ? `: ${base} + ${value - base} in ${counted(extraBits, "extra bit")}` : ""}`;
    if (isDistance) {
      recorder.field("distance", start, width, value, meaning);
      recorder.close(undefined, `${this.matchLength} bytes from ${counted(value, "byte")} back`);
    } else {
      recorder.open("match");
      recorder.field("length", start, width, value, meaning);
      this.matchLength = value;
    }
  }
}
