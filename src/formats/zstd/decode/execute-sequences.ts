import type { ReadBlock } from "./blocks.js";
import type { FrameState } from "./frame-state.js";
import { workspace } from "./workspace.js";

// V8 folds a module's own constants into optimised code, but not imported ones, nor declared functions.
const shared = workspace;

/** Longer copies are left to the engine's own, whose call then costs less than it saves. */
const MAX_QUICK_LENGTH = 255;

/** How far past its end a copy in whole words may write. */
const OVERSHOOT = 16;

/** Where a block's output goes, and what lies before it. */
export interface Destination {
  output: Uint8Array;
  outputView: DataView;
  /** Where the block starts in `output`. */
  outputAt: number;
}

/** A double moves eight bytes at once. Engines may change the bits of a NaN, so those go as integers. */
const copyWord = (target: DataView, to: number, source: DataView, from: number): void => {
  const word = source.getFloat64(from, true);
  // biome-ignore lint/suspicious/noSelfCompare: the test for NaN that needs no call
  if (word === word) {
    target.setFloat64(to, word, true);
  } else {
    target.setInt32(to, source.getInt32(from, true), true);
    target.setInt32((to + 4) | 0, source.getInt32((from + 4) | 0, true), true);
  }
};

/** Writes a block that has been read, and for which there is room. */
export function executeSequences(
  { output, outputView, outputAt }: Destination,
  { content, length }: FrameState,
  [size, firstLiteral, sequenceCount]: ReadBlock,
): void {
  const { bytes, view, sequences } = shared;
  // Positions are int32, so in a larger buffer they count from a gigabyte before the block.
  const origin = Math.max(0, outputAt - 2 ** 30);
  const limit = (Math.min(outputAt + size, output.length - OVERSHOOT) - origin) | 0;
  const target = origin ? new DataView(output.buffer, origin, limit + OVERSHOOT) : outputView;
  const frameStart = outputAt - length;
  const floor = Math.max(0, frameStart - origin) | 0;
  const end = (sequenceCount * 3) | 0;
  let literalsAt = firstLiteral | 0;
  let at = (outputAt - origin) | 0;
  for (let next = 0; next < end; next = (next + 3) | 0) {
    const literalsLength = sequences[next];
    const matchLength = sequences[(next + 1) | 0];
    const offset = sequences[(next + 2) | 0];
    let to = (at + literalsLength) | 0;
    let from = (to - offset) | 0;
    const stop = (to + matchLength) | 0;
    if ((offset | from | (from - floor) | (limit - stop) | (MAX_QUICK_LENGTH - (literalsLength | matchLength))) < 0) {
      copyBytes(output, origin + at, bytes, literalsAt, literalsLength);
      copyMatch(output, origin + to, origin + stop, offset >>> 0, content, frameStart);
    } else {
      let done = 0;
      do {
        copyWord(target, (at + done) | 0, view, (literalsAt + done) | 0);
        done = (done + 8) | 0;
      } while (done < literalsLength);

      if (offset < 8) {
        // After eight single bytes, a multiple of the offset that is at least 8 repeats the same pattern.
        for (done = 0; done < 8; done++) target.setUint8((to + done) | 0, target.getUint8((from + done) | 0));
        from = (to - 7 + (7 % offset) - offset) | 0;
      } else {
        copyWord(target, to, target, from);
      }
      do {
        to = (to + 8) | 0;
        from = (from + 8) | 0;
        copyWord(target, to, target, from);
      } while (((to + 8) | 0) < stop);
    }
    literalsAt = (literalsAt + literalsLength) | 0;
    at = stop;
  }
  copyBytes(output, origin + at, bytes, literalsAt, outputAt + size - origin - at);
}

function copyBytes(target: Uint8Array, to: number, source: Uint8Array, from: number, count: number): void {
  if (count > 32) target.set(source.subarray(from, from + count), to);
  else for (let index = 0; index < count; index++) target[to + index] = source[from + index];
}

/** Any match, also one that starts in the dictionary's `content`, which lies before `frameStart`. */
function copyMatch(
  output: Uint8Array,
  start: number,
  stop: number,
  offset: number,
  content: Uint8Array,
  frameStart: number,
): void {
  const beforeFrame = Math.max(0, frameStart - start + offset);
  copyBytes(output, start, content, content.length - beforeFrame, Math.min(beforeFrame, stop - start));
  // Where the match overlaps itself, each copy doubles what there is to copy from.
  for (let at = start + beforeFrame, span = offset; at < stop; at += span, span *= 2) {
    output.copyWithin(at, at - span, Math.min(at, stop - span));
  }
}
