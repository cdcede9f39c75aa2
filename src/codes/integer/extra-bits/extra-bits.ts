import { badNumber, checkFunction, checkInteger } from "../../../bitio/arguments.js";
import type { BitReader } from "../../../bitio/readers/reader.js";
import { powerOfTwo } from "../../../bitio/widths.js";
import type { BitWriter, FieldWriter } from "../../../bitio/writers/writer.js";
import { type Code, checkCode, readWhole, writeWhole } from "../../code.js";
import { outOfRange } from "../codewords/codeword.js";
import { checkTable, type ExtraBitsRule, type ExtraBitsTable, ruleOf } from "./rules.js";

/**
 * Parts an integer into a symbol, which is worth entropy coding, and extra bits, which are not: the lengths and
 * distances of deflate, zstd, Brotli and LZMA, or JPEG's coefficients. `over` makes a `Code` of the two. The other
 * methods serve formats that keep them apart.
 *
 * @example
 * const lengths = ExtraBits.fromTable({ bases: 3, widths: [0, 0, 1, 2] }); // 3, 4, 5 to 6, 7 to 10
 * lengths.over(unary).write(writer, 9); // 0001 10 on an MSB stream
 */
export class ExtraBits {
  /** The symbols are `symbolCount` consecutive numbers from this one on. */
  readonly firstSymbol: number;
  readonly symbolCount: number;
  private readonly rule: ExtraBitsRule;

  private constructor(rule: ExtraBitsRule) {
    this.firstSymbol = checkInteger("firstSymbol", rule.firstSymbol ?? 0, 0);
    this.symbolCount = checkInteger("symbolCount", rule.symbolCount, 1);
    this.rule = rule;
  }

  /** From a table of bases and widths. Where rows overlap, all can be read, and a value is written with the last to start. */
  static fromTable(table: ExtraBitsTable): ExtraBits {
    return new ExtraBits(ruleOf(checkTable(table)));
  }

  /**
   * From functions. A value that does not come back through them is refused.
   *
   * @example
   * // The symbol is the place of the highest bit, and the bits below it follow.
   * ExtraBits.fromRule({
   *   symbolCount: 32,
   *   symbolOf: (value) => 31 - Math.clz32(value),
   *   widthOf: (symbol) => symbol,
   *   valueAt: (symbol, extra) => 2 ** symbol + extra,
   * });
   */
  static fromRule(rule: ExtraBitsRule): ExtraBits {
    for (const name of ["symbolOf", "widthOf", "valueAt"] as const) {
      checkFunction(`rule.${name}`, rule?.[name]);
    }
    return new ExtraBits(rule);
  }

  /** The symbol of `value`. A value without one is a `RangeError`. */
  symbolOf(value: number): number {
    const symbol = Number.isSafeInteger(value) ? this.rule.symbolOf(value) : -1;
    if (this.has(symbol)) {
      const extra = this.extraAfter(value, symbol);
      if (this.holds(symbol, extra) && this.rule.valueAt(symbol, extra) === value) return symbol;
    }
    throw badNumber("value", "an integer that one of the symbols stands for", value);
  }

  /** The extra bits of `value`, as a number. */
  extraOf(value: number): number {
    return this.extraAfter(value, this.symbolOf(value));
  }

  /** How many extra bits follow `symbol`. */
  widthOf(symbol: number): number {
    return this.rule.widthOf(checkInteger("symbol", symbol, this.firstSymbol, this.firstSymbol + this.symbolCount - 1));
  }

  /** What `symbol` and its extra bits stand for. Without them, that is its base. */
  valueAt(symbol: number, extra: number = 0): number {
    return this.rule.valueAt(symbol, checkInteger("extra", extra, 0, powerOfTwo(this.widthOf(symbol)) - 1));
  }

  /** Writes the extra bits of `value` alone, as one field. */
  writeExtra(writer: FieldWriter, value: number): void {
    this.writeAfter(writer, value, this.symbolOf(value));
  }

  /** Reads the extra bits of `symbol`, and returns the value. A symbol that stands for none is a `DecodeError`. */
  readExtra(reader: BitReader, symbol: number): number {
    if (!this.has(symbol)) return this.refuse(reader, symbol, reader.position);
    const extra = reader.readBits(this.rule.widthOf(symbol));
    return reader.exhausted ? 0 : this.rule.valueAt(symbol, extra);
  }

  /** The code that writes a value's symbol with `symbols`, and then its extra bits. */
  over(symbols: Code): Code {
    checkCode(symbols, "symbols");
    const write = (writer: BitWriter, value: number): void => {
      const symbol = this.symbolOf(value);
      symbols.write(writer, symbol);
      this.writeAfter(writer, value, symbol);
    };
    const read = (reader: BitReader): number => {
      const start = reader.position;
      const symbol = symbols.read(reader);
      return this.has(symbol) ? this.readExtra(reader, symbol) : this.refuse(reader, symbol, start);
    };
    return {
      write: (writer, value) => writeWhole(writer, write, value),
      read: (reader) => readWhole(reader, read),
      bitLength: (value) => {
        const symbol = this.symbolOf(value);
        return symbols.bitLength(symbol) + this.rule.widthOf(symbol);
      },
    };
  }

  private has(symbol: number): boolean {
    return Number.isInteger(symbol) && symbol >= this.firstSymbol && symbol - this.firstSymbol < this.symbolCount;
  }

  private holds(symbol: number, extra: number): boolean {
    return Number.isInteger(extra) && extra >= 0 && extra < powerOfTwo(this.rule.widthOf(symbol));
  }

  private extraAfter(value: number, symbol: number): number {
    const { rule } = this;
    return rule.extraOf ? rule.extraOf(value, symbol) : value - rule.valueAt(symbol, 0);
  }

  private writeAfter(writer: FieldWriter, value: number, symbol: number): void {
    writer.writeBits(this.extraAfter(value, symbol), this.rule.widthOf(symbol));
  }

  /** A symbol that an overflow made up is no fault. */
  private refuse(reader: BitReader, symbol: number, start: number): number {
    if (!Number.isInteger(symbol)) throw badNumber("symbol", "an integer", symbol);
    if (reader.exhausted) return 0;
    reader.position = start;
    const last = this.firstSymbol + this.symbolCount - 1;
    throw outOfRange(reader, `the symbol is ${symbol}, but only ${this.firstSymbol} to ${last} stand for values`);
  }
}
