import { checkInteger, mustBe } from "../../../bitio/arguments.js";
import { MAX_WIDTH, powerOfTwo } from "../../../bitio/widths.js";
import { checkList, MAX_VALUE } from "../codewords/codeword.js";

/** Which values each symbol stands for, as functions. They need no checks of their own. */
export interface ExtraBitsRule {
  /** The default is 0. */
  firstSymbol?: number;
  symbolCount: number;
  /** The symbol of an integer. For one that has none it may give anything. */
  symbolOf(value: number): number;
  /** How many extra bits follow a symbol, 0 to 53. */
  widthOf(symbol: number): number;
  /** What a symbol and its extra bits stand for. */
  valueAt(symbol: number, extra: number): number;
  /** The extra bits of a value. The default is `value − valueAt(symbol, 0)`. */
  extraOf?(value: number, symbol: number): number;
}

/** Which values each symbol stands for: its base, plus a field of its width. */
export interface ExtraBitsTable {
  /** The symbol of the first row. The default is 0. */
  firstSymbol?: number;
  /** Each row's least value. Or just the first row's, if each other starts where the one before it ends. */
  bases: ArrayLike<number> | number;
  /** Each row's number of extra bits, 0 to 53. */
  widths: ArrayLike<number>;
}

/** A copy of `table`, which the caller cannot change. */
export function checkTable(table: ExtraBitsTable): ExtraBitsTable {
  if (typeof table !== "object" || table === null) throw new TypeError(mustBe("table", "an object", table));
  const { firstSymbol, bases } = table;
  const widths = Array.from(checkList("widths", table.widths), (width, row) => {
    return checkInteger(`widths[${row}]`, width, 0, MAX_WIDTH);
  });
  if (typeof bases !== "number")
    checkInteger("bases.length", checkList("bases", bases).length, widths.length, widths.length);
  const checked = basesOf({ bases, widths }).map((base, row) => {
    return checkInteger(`bases[${row}]`, base, -MAX_VALUE, MAX_VALUE - (powerOfTwo(widths[row]) - 1));
  });
  return { firstSymbol, bases: checked, widths };
}

function basesOf({ bases, widths }: ExtraBitsTable): number[] {
  if (typeof bases !== "number") return Array.from(bases);
  let next = bases;
  return Array.from(widths, (width) => {
    const base = next;
    next += powerOfTwo(width);
    return base;
  });
}

/** Where rows overlap, a value takes the last to start, and of those the narrowest. Nothing is built before its first use. */
export function ruleOf(table: ExtraBitsTable): ExtraBitsRule {
  const { firstSymbol = 0, widths } = table;
  let index: RowIndex | undefined;
  return {
    firstSymbol,
    symbolCount: widths.length,
    symbolOf(value) {
      index ??= indexRows(table);
      return firstSymbol + findRow(index, value);
    },
    widthOf: (symbol) => widths[symbol - firstSymbol],
    valueAt(symbol, extra) {
      index ??= indexRows(table);
      return index.bases[symbol - firstSymbol] + extra;
    },
  };
}

interface RowIndex {
  /** By row, its least value and its greatest. */
  bases: number[];
  lasts: number[];
  /** The rows in the order of their bases. */
  sorted: number[];
}

function indexRows(table: ExtraBitsTable): RowIndex {
  const bases = basesOf(table);
  const lasts = bases.map((base, row) => base + (powerOfTwo(table.widths[row]) - 1));
  const sorted = [...bases.keys()].sort((a, b) => bases[a] - bases[b] || lasts[b] - lasts[a] || b - a);
  return { bases, lasts, sorted };
}

/** −1 if no row holds `value`. */
function findRow({ bases, lasts, sorted }: RowIndex, value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (bases[sorted[middle]] <= value) low = middle + 1;
    else high = middle;
  }
  while (low > 0 && lasts[sorted[low - 1]] < value) low--;
  return low > 0 ? sorted[low - 1] : -1;
}
