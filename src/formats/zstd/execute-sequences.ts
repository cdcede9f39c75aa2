import { workspace } from "./workspace.js";

// V8 folds a module's own constants into optimised code, but not imported ones.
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

/** What a frame's matches may reach. */
export interface History {
  readonly windowSize: number;
  /** The length of the frame's output before this block. */
  readonly length: number;
  readonly dictionaryContent: Uint8Array;
}

/** How far the copying has come. */
interface Cursor {
  /** An index into the workspace's sequences. */
  next: number;
  literalsAt: number;
  outputAt: number;
}

/** A double moves eight bytes at once. Engines may change the bits of a NaN, so those go as integers. */
function copyWord(target: DataView, to: number, source: DataView, from: number): void {
  const word = source.getFloat64(from, true);
  // biome-ignore lint/suspicious/noSelfCompare: the test for NaN that needs no call
  if (word === word) {
    target.setFloat64(to, word, true);
  } else {
    target.setInt32(to, source.getInt32(from, true), true);
    target.setInt32((to + 4) | 0, source.getInt32((from + 4) | 0, true), true);
  }
}

/** Executes sequences for as long as they are short, end by `limit`, and match from `floor` on and within `window`. */
function executeQuickly(
  output: DataView,
  cursor: Cursor,
  end: number,
  floor: number,
  limit: number,
  window: number,
): void {
  const { view, sequences } = shared;
  let next = cursor.next | 0;
  let literalsAt = cursor.literalsAt | 0;
  let at = cursor.outputAt | 0;
  for (; next < end; next = (next + 3) | 0) {
    const literalsLength = sequences[next];
    const matchLength = sequences[(next + 1) | 0];
    const offset = sequences[(next + 2) | 0];
    let to = (at + literalsLength) | 0;
    let from = (to - offset) | 0;
    const stop = (to + matchLength) | 0;
    const margins = (from - floor) | (limit - stop) | (window - offset) | (offset - 1);
    if ((margins | (MAX_QUICK_LENGTH - (literalsLength | matchLength))) < 0) break;

    copyWord(output, at, view, literalsAt);
    for (let done = 8; done < literalsLength; done = (done + 8) | 0) {
      copyWord(output, (at + done) | 0, view, (literalsAt + done) | 0);
    }
    literalsAt = (literalsAt + literalsLength) | 0;

    if (offset < 8) {
      // After eight single bytes, a multiple of the offset that is at least 8 repeats the same pattern.
      for (let done = 0; done < 8; done++) output.setUint8((to + done) | 0, output.getUint8((from + done) | 0));
      from = (to - offset * (((7 / offset) | 0) + 1)) | 0;
    } else {
      copyWord(output, to, output, from);
    }
    do {
      to = (to + 8) | 0;
      from = (from + 8) | 0;
      copyWord(output, to, output, from);
    } while (((to + 8) | 0) < stop);
    at = stop;
  }
  cursor.next = next;
  cursor.literalsAt = literalsAt;
  cursor.outputAt = at;
}

function copyBytes(target: Uint8Array, to: number, source: Uint8Array, from: number, count: number): void {
  if (count > 32) target.set(source.subarray(from, from + count), to);
  else for (let index = 0; index < count; index++) target[to + index] = source[from + index];
}

/** The greatest offset of a match that follows `length` bytes of its frame. */
export function maxOffset({ windowSize, dictionaryContent }: History, length: number): number {
  // All of the dictionary is in reach, however small the window, until the output has passed the window's size.
  return length <= windowSize ? length + dictionaryContent.length : windowSize;
}

/**
 * Writes the block that the workspace's first `count` sequences describe. It is `size` bytes long, for which there is
 * room, and its literals start at `literalsAt` in the workspace. Returns the index of the first sequence whose offset
 * is out of reach, or −1.
 */
export function executeSequences(
  { output, outputView, outputAt }: Destination,
  history: History,
  count: number,
  literalsAt: number,
  size: number,
): number {
  const { bytes, sequences } = shared;
  const { dictionaryContent } = history;
  const frameStart = outputAt - history.length;
  // The quick loop counts in int32, so in a larger buffer it gets a view of the last gigabyte.
  const origin = Math.max(0, outputAt - 2 ** 30);
  const limit = Math.min(outputAt + size, output.length - OVERSHOOT) - origin;
  const view = origin ? new DataView(output.buffer, origin, limit + OVERSHOOT) : outputView;
  const floor = Math.max(0, frameStart - origin);
  const window = Math.min(history.windowSize, 2 ** 30);
  const cursor: Cursor = { next: 0, literalsAt, outputAt: outputAt - origin };
  for (;;) {
    executeQuickly(view, cursor, count * 3, floor, limit, window);
    let at = origin + cursor.outputAt;
    const isRest = cursor.next === count * 3;
    const literalsLength = isRest ? outputAt + size - at : sequences[cursor.next];
    copyBytes(output, at, bytes, cursor.literalsAt, literalsLength);
    if (isRest) return -1;
    at += literalsLength;

    const stop = at + sequences[cursor.next + 1];
    const offset = sequences[cursor.next + 2] >>> 0;
    if (offset === 0 || offset > maxOffset(history, at - frameStart)) return cursor.next / 3;
    const beforeFrame = frameStart - (at - offset);
    if (beforeFrame > 0) {
      const length = Math.min(beforeFrame, stop - at);
      copyBytes(output, at, dictionaryContent, dictionaryContent.length - beforeFrame, length);
      at += length;
    }
    // Where the match overlaps itself, each copy doubles what there is to copy from.
    for (const from = at - offset; at < stop; at += at - from)
      output.copyWithin(at, from, from + Math.min(at - from, stop - at));

    cursor.next += 3;
    cursor.literalsAt += literalsLength;
    cursor.outputAt = stop - origin;
  }
}
