// The three coding passes over a code-block's bit-planes (ITU-T T.800 D.3). Each one lists its decisions for the MQ
// coder. The bits are unpredictable, so a decision is mostly stored without a branch, and counted only if it is due.
//
// The passes walk stripes of four rows, column by column. A *window* is the significance of a column and its two
// neighbours, from the row above the stripe to the row below: three bits a row, so that a shift by 3 × row gives a
// sample's neighbourhood. All masks of a column's rows have their bits where the window has its middle column.
import {
  buildSignificanceTable,
  buildSignTable,
  FIRST_REFINEMENT_CONTEXT,
  RUN_CONTEXT,
  UNIFORM_CONTEXT,
} from "./contexts.js";
import type { Region } from "./wavelet.js";

/** A stripe's top row. */
const TOP = 0o20;
/** Its four rows. */
const ROWS = 0o22220;
/** The middle column of a window. */
const MIDDLE = 0o222222;
/** What stays of a window when it has moved right by one. */
const KEPT = 0o333333;

/** Columns have a margin of one on every side. The widest block is 1024 by 4. */
const MAX_COLUMNS = 1026 * 3;
/** A column costs at most a run, its length in two, and seven significance and sign decisions; one more is spare. */
const MAX_DECISIONS = 1024 * 10 + 2;
const PLANES_PER_WORD = 6;

interface Scratch {
  significanceTable: Uint8Array;
  signTable: Uint8Array;
  /** For six bits of a magnitude, their places in a word of `planeBits`. */
  spreadTable: Int32Array;
  /** Four for each column. */
  magnitudes: Int32Array;
  /** Six bit-planes of each column's magnitudes, in two sets of three that interleave as a window's columns do. */
  planeBits: Int32Array;
  /** The middle column of each window. */
  significant: Int32Array;
  /** The same for the signs. */
  negative: Int32Array;
  /** The rows that this bit-plane's first pass has coded. */
  visited: Int32Array;
  /** The rows that have been refined. */
  refined: Int32Array;
  decisions: Int32Array;
}

// Each field is set once, which lets the engine treat the arrays as constants. `loadBlock` wipes what it will read.
const scratch = {} as Scratch;

/** Prepares the passes, and returns the array that they list their decisions in. */
export function decisionList(): Int32Array {
  if (!scratch.decisions) {
    scratch.significanceTable = buildSignificanceTable();
    scratch.signTable = buildSignTable();
    scratch.spreadTable = Int32Array.from({ length: 64 }, (_, bits) => ((bits & 7) | ((bits >> 3) << 12)) * TOP);
    scratch.magnitudes = new Int32Array(MAX_COLUMNS * 4);
    scratch.planeBits = new Int32Array(MAX_COLUMNS);
    scratch.significant = new Int32Array(MAX_COLUMNS);
    scratch.negative = new Int32Array(MAX_COLUMNS);
    scratch.visited = new Int32Array(MAX_COLUMNS);
    scratch.refined = new Int32Array(MAX_COLUMNS);
    scratch.decisions = new Int32Array(MAX_DECISIONS);
  }
  return scratch.decisions;
}

/** The index of the first column of the stripe that starts at row `y`. */
function stripeStart(y: number, width: number): number {
  return ((y >> 2) + 1) * (width + 2) + 1;
}

/** The rows that this stripe has: fewer than four at the bottom. */
function stripeRows(y: number, height: number): number {
  return ROWS & ((TOP << (3 * Math.min(4, height - y))) - 1);
}

function isAllZero(plane: Int32Array, start: number, stride: number, width: number, height: number): boolean {
  for (let y = 0; y < height; y++) {
    for (let at = start + y * stride, end = at + width; at < end; at++) if (plane[at] !== 0) return false;
  }
  return true;
}

/** Takes in a code-block, and returns how many bit-planes it has. */
export function loadBlock(plane: Int32Array, { start, stride }: Region, width: number, height: number): number {
  const { magnitudes, significant, negative, visited, refined } = scratch;
  if (isAllZero(plane, start, stride, width, height)) return 0;
  const used = stripeStart(height + 7, width) - 1;
  significant.fill(0, 0, used);
  negative.fill(0, 0, used);
  visited.fill(0, 0, used);
  refined.fill(0, 0, used);
  if (height & 3) magnitudes.fill(0, stripeStart(height, width) * 4, (stripeStart(height, width) + width) * 4);
  let all = 0;
  for (let y = 0; y < height; y++) {
    const row = y & 3;
    const rowBit = TOP << (3 * row);
    const first = stripeStart(y, width);
    for (let column = first, from = start + y * stride; column < first + width; column++, from++) {
      const value = plane[from];
      const sign = value >> 31;
      const magnitude = ((value ^ sign) - sign) | 0;
      magnitudes[column * 4 + row] = magnitude;
      negative[column] |= sign & rowBit;
      all |= magnitude;
    }
  }
  for (let column = stripeStart(4, width), above = column - width - 2; column < used; column++, above++) {
    negative[column] |= (negative[above] >> 12) & 2;
    negative[above] |= (negative[column] & TOP) << 12;
  }
  return 32 - Math.clz32(all);
}

/** Makes a bit-plane ready, if it is the first or starts a new word. Returns the shift that the passes get it by. */
export function loadBitPlane(bitPlane: number, isFirst: boolean, width: number, height: number): number {
  const { magnitudes, planeBits, spreadTable } = scratch;
  const place = bitPlane % PLANES_PER_WORD;
  if (isFirst || place === PLANES_PER_WORD - 1) {
    const lowest = bitPlane - place;
    for (let column = stripeStart(0, width), end = stripeStart(height + 3, width); column < end; column++) {
      planeBits[column] =
        spreadTable[(magnitudes[column * 4] >> lowest) & 63] |
        (spreadTable[(magnitudes[column * 4 + 1] >> lowest) & 63] << 3) |
        (spreadTable[(magnitudes[column * 4 + 2] >> lowest) & 63] << 6) |
        (spreadTable[(magnitudes[column * 4 + 3] >> lowest) & 63] << 9);
    }
  }
  return place < 3 ? place : place + 9;
}

/** Stores a column's new significance, also in the stripes above and below, which see its outer rows. */
function storeSignificance(column: number, window: number, width: number): void {
  const { significant } = scratch;
  significant[column] = window & MIDDLE;
  significant[column - width - 2] |= (window & TOP) << 12;
  significant[column + width + 2] |= (window >> 12) & 2;
}

/** A column's window, from that of the column on its left. */
function slideTo(column: number, window: number): number {
  return ((window >> 1) & KEPT) | (scratch.significant[column + 1] << 1);
}

function signWindow(column: number): number {
  const { negative } = scratch;
  return (negative[column - 1] >> 1) | negative[column] | (negative[column + 1] << 1);
}

/** For the sample in the middle of the lowest nine bits. */
function signDecision(window: number, signs: number): number {
  return scratch.signTable[(window & 0xaa) | ((signs >> 1) & 0x55) | ((signs & TOP) << 4)];
}

/** The rows of a window's middle column that have a significant neighbour. */
function withNeighbours(window: number): number {
  const beside = (window << 1) | (window >> 1);
  const level = beside | window;
  return beside | (level << 3) | (level >> 3);
}

/** Codes the insignificant samples that have a significant neighbour. Returns the number of decisions. */
export function significancePass(width: number, height: number, orientation: number, planeShift: number): number {
  const { significanceTable, planeBits, significant, visited, decisions } = scratch;
  const table = orientation << 9;
  let count = 0;
  for (let y = 0; y < height; y += 4) {
    const rows = stripeRows(y, height);
    const first = stripeStart(y, width);
    let window = significant[first] << 1;
    for (let column = first; column < first + width; column++) {
      window = slideTo(column, window);
      if (window === 0) continue;
      const open = rows & ~window;
      let due = open & withNeighbours(window);
      if (due === 0) continue;
      const bits = planeBits[column] >> planeShift;
      const signs = signWindow(column);
      let coded = 0;
      do {
        const rowBit = due & -due;
        const shift = 27 - Math.clz32(rowBit);
        const found = bits & rowBit;
        const bit = found >> (shift + 4);
        decisions[count] = significanceTable[table | ((window >> shift) & 511)] | bit;
        decisions[count + 1] = signDecision(window >> shift, signs >> shift);
        count = (count + 1 + bit) | 0;
        window |= found;
        coded |= rowBit;
        // A new significant sample is a neighbour of the one below it.
        due = (due ^ rowBit) | ((found << 3) & open);
      } while (due !== 0);
      visited[column] = coded;
      storeSignificance(column, window, width);
    }
  }
  return count;
}

/** Codes the samples that were significant before this bit-plane. */
export function refinementPass(width: number, height: number, planeShift: number): number {
  const { planeBits, significant, visited, refined, decisions } = scratch;
  const base = FIRST_REFINEMENT_CONTEXT * 2;
  let count = 0;
  for (let y = 0; y < height; y += 4) {
    const first = stripeStart(y, width);
    for (let column = first; column < first + width; column++) {
      const due = significant[column] & ~visited[column] & ROWS;
      if (due === 0) continue;
      const window = (significant[column - 1] >> 1) | significant[column] | (significant[column + 1] << 1);
      const again = refined[column];
      refined[column] = due;
      // Three bits for each row: its own bit, and above that the step from the first context.
      const steps = (again << 2) | ((withNeighbours(window) & ROWS & ~again) << 1);
      const offsets = ((planeBits[column] >> planeShift) & ROWS) | steps;
      decisions[count] = base + ((offsets >> 4) & 7);
      count = (count + ((due >> 4) & 1)) | 0;
      decisions[count] = base + ((offsets >> 7) & 7);
      count = (count + ((due >> 7) & 1)) | 0;
      decisions[count] = base + ((offsets >> 10) & 7);
      count = (count + ((due >> 10) & 1)) | 0;
      decisions[count] = base + (offsets >> 13);
      count = (count + (due >> 13)) | 0;
    }
  }
  return count;
}

/** Codes the samples that the other two passes have left, with a run for four that have no significant neighbour. */
export function cleanupPass(width: number, height: number, orientation: number, planeShift: number): number {
  const { significanceTable, planeBits, significant, visited, decisions } = scratch;
  const table = orientation << 9;
  let count = 0;
  for (let y = 0; y < height; y += 4) {
    const rows = stripeRows(y, height);
    const first = stripeStart(y, width);
    let window = significant[first] << 1;
    for (let column = first; column < first + width; column++) {
      window = slideTo(column, window);
      const bits = (planeBits[column] >> planeShift) & ROWS;
      const isRun = window === 0 && rows === ROWS;
      if (isRun && bits === 0) {
        decisions[count++] = RUN_CONTEXT * 2;
        continue;
      }
      let due = rows & ~(window | visited[column]);
      visited[column] = 0;
      if (due === 0) continue;
      const signs = signWindow(column);
      if (isRun) {
        window = bits & -bits;
        const shift = 27 - Math.clz32(window);
        // The row of the first significant sample, which is a third of the shift.
        const row = (shift * 3) >> 3;
        decisions[count++] = RUN_CONTEXT * 2 + 1;
        decisions[count++] = UNIFORM_CONTEXT * 2 + (row >> 1);
        decisions[count++] = UNIFORM_CONTEXT * 2 + (row & 1);
        decisions[count++] = signDecision(0, signs >> shift);
        due &= -window << 1;
      }
      while (due !== 0) {
        const rowBit = due & -due;
        const shift = 27 - Math.clz32(rowBit);
        const bit = (bits >> (shift + 4)) & 1;
        decisions[count] = significanceTable[table | ((window >> shift) & 511)] | bit;
        decisions[count + 1] = signDecision(window >> shift, signs >> shift);
        count = (count + 1 + bit) | 0;
        window |= bits & rowBit;
        due ^= rowBit;
      }
      storeSignificance(column, window, width);
    }
  }
  return count;
}
