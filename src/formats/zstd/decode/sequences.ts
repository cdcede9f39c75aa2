import { DecodeError } from "../../../bitio/errors.js";
import { notConsumed } from "../../../codes/entropy/closing-bit.js";
import type { FrameState } from "./frame-state.js";
import { workspace } from "./workspace.js";

// V8 folds a module's own constants into optimised code, but not imported ones, nor declared functions.
const shared = workspace;
const OFFSET_TABLE = 512;
const MATCH_LENGTH_TABLE = 1024;

/** The bits that one load is sure to give. */
const LOAD_WIDTH = 25;

/** The 25 bits from `position` up, and more above them that must be masked. */
const load = (position: number): number => shared.view.getInt32(position >> 3, true) >> (position & 7);

/** The 32 bits from `position` up. */
const loadWide = (position: number): number => (load(position) & 0xffff) | (load((position + 16) | 0) << 16);

/** The low `width` bits of `word`. As in any shift, only the low five bits of `width` count. */
const lowBits = (word: number, width: number): number => word & ~(-1 << width);

/** The baseline of a table entry's code, plus its extra bits from `word`. */
const fieldValue = (entry: number, word: number): number =>
  (((entry >> 11) & 63) << (entry >> 5)) | lowBits(word, entry >> 5);

/** The entry of the state that follows `entry`'s, given that state's bits in `word`. */
const nextEntry = (table: number, entry: number, word: number): number =>
  shared.tables[(table + (entry >> 17) + lowBits(word, entry)) | 0];

function badSequence(
  code: string,
  index: number,
  name: string,
  value: number,
  allowed: string,
  bitOffset: number,
): DecodeError {
  return new DecodeError(code, `${name} of sequence ${index / 3 + 1} is ${value}, but must be ${allowed}`, bitOffset);
}

/**
 * Reads `count` sequences into the workspace, from the backward stream of `bitLength` bits at its bit `start`. It
 * resolves repeat offsets, and checks all that could go wrong in executing them. Returns the size of the block.
 */
export function readSequences(
  frame: FrameState,
  start: number,
  bitLength: number,
  count: number,
  literalCount: number,
): number {
  const { sequences } = shared;
  const { windowSize, maxSize, length, distributions } = frame;
  const floor = start | 0;
  const end = (count * 3) | 0;
  let repeat1 = frame.repeatOffsets[0] | 0;
  let repeat2 = frame.repeatOffsets[1] | 0;
  let repeat3 = frame.repeatOffsets[2] | 0;
  // All of the dictionary is in reach, however small the window, until the output has passed the window's size.
  const windowFull = windowSize - length;
  const history = length + frame.content.length;

  const literalsLog = distributions[0].accuracyLog;
  const offsetLog = distributions[1].accuracyLog;
  const matchLog = distributions[2].accuracyLog;
  let position = (floor + bitLength - literalsLog - offsetLog - matchLog) | 0;
  const states = loadWide(position);
  // An accuracy log reads as an entry with that many bits and a Baseline of 0.
  let literalsEntry = nextEntry(0, literalsLog, states >> (matchLog + offsetLog)) | 0;
  let offsetEntry = nextEntry(OFFSET_TABLE, offsetLog, states >> matchLog) | 0;
  let matchEntry = nextEntry(MATCH_LENGTH_TABLE, matchLog, states) | 0;

  let literalsLeft = literalCount | 0;
  let produced = 0;
  for (let at = 0; ; ) {
    // The stream gives the offset's extra bits, then the match length's, then the literals length's. Going down
    // past all three and reading upwards takes one load, unless they are wide.
    const widths = (literalsEntry + offsetEntry + matchEntry) | 0;
    const extraBits = (widths >> 5) & 63;
    position = (position - extraBits) | 0;
    if (position < floor) break;
    let word = load(position);
    const literalsLength = fieldValue(literalsEntry, word);
    let matchLength: number;
    if (extraBits <= LOAD_WIDTH) {
      word >>= literalsEntry >> 5;
      matchLength = fieldValue(matchEntry, word);
      word >>= matchEntry >> 5;
    } else {
      matchLength = fieldValue(matchEntry, load(position + ((literalsEntry >> 5) & 31))) | 0;
      word = loadWide(position + extraBits - ((offsetEntry >> 5) & 31)) | 0;
    }
    matchLength = (matchLength + 3) | 0;
    const offsetValue = (1 << (offsetEntry >> 5)) | lowBits(word, offsetEntry >> 5);

    if (offsetValue & ~3) {
      repeat3 = repeat2;
      repeat2 = repeat1;
      repeat1 = (offsetValue - 3) | 0;
    } else {
      // With no literals the latest offset would only extend the last match, so the choices move on by one.
      const choice = (offsetValue + ((literalsLength - 1) >>> 31)) | 0;
      if (choice > 1) {
        const offset = choice === 2 ? repeat2 : choice === 3 ? repeat3 : (repeat1 - 1) | 0;
        if (offset === 0) throw badSequence("bad-offset", at, "Offset", 0, "at least 1", position);
        if (choice > 2) repeat3 = repeat2;
        repeat2 = repeat1;
        repeat1 = offset;
      }
    }

    if (literalsLength > literalsLeft) {
      throw badSequence("literals-overrun", at, "Literals_Length", literalsLength, `at most ${literalsLeft}`, position);
    }
    literalsLeft = (literalsLeft - literalsLength) | 0;
    produced = (produced + literalsLength) | 0;
    const reach = produced > windowFull ? windowSize : history + produced;
    if (repeat1 >>> 0 > reach) throw badSequence("bad-offset", at, "Offset", repeat1 >>> 0, `1 to ${reach}`, position);
    const room = (maxSize - produced - literalsLeft) | 0;
    if (matchLength > room)
      throw badSequence("block-too-large", at, "Match_Length", matchLength, `at most ${room}`, position);
    produced = (produced + matchLength) | 0;

    sequences[at] = literalsLength;
    sequences[(at + 1) | 0] = matchLength;
    sequences[(at + 2) | 0] = repeat1;
    at = (at + 3) | 0;
    if (at === end) break;

    // The states are updated in the order literals length, match length, offset.
    position = (position - (widths & 31)) | 0;
    word = (widths & 31) <= LOAD_WIDTH ? load(position) : loadWide(position) | 0;
    literalsEntry = nextEntry(0, literalsEntry, word >> (offsetEntry + matchEntry));
    matchEntry = nextEntry(MATCH_LENGTH_TABLE, matchEntry, word >> offsetEntry);
    offsetEntry = nextEntry(OFFSET_TABLE, offsetEntry, word);
  }
  if (position !== floor) throw notConsumed("Sequences_Section", floor / 8, position - floor);
  frame.repeatOffsets = [repeat1, repeat2, repeat3];
  return produced + literalsLeft;
}
