// Has the kernel read a block's sequences, and names the fault if it stops.
import { DecodeError } from "../../../bitio/errors.js";
import { notConsumed } from "../../../codes/entropy/closing-bit.js";
import type { Workspace } from "../../../machine/workspace.js";
import type { FrameState } from "./frame-state.js";
import type { Functions } from "./sequences.compiled.js";
import {
  BIT_REACHED,
  HISTORY_LENGTH,
  LITERALS_LEFT,
  LITERALS_LENGTH,
  MATCH_LENGTH,
  REPEAT_OFFSETS,
  SEQUENCE_REACHED,
  SEQUENCE_SIZE,
  SEQUENCES,
  WINDOW_ROOM,
  WINDOW_SIZE,
} from "./workspace.kernel.js";

/** No offset is larger, so neither need the limits be. */
const MAX_UINT32 = 4294967295;

/**
 * Reads `count` sequences into the workspace, from the backward stream of `bitLength` bits at its bit `start`. It
 * resolves repeat offsets, and checks all that could go wrong in executing them. Returns the size of the block.
 */
export function readSequences(
  { run, int32s }: Workspace<Functions>,
  frame: FrameState,
  start: number,
  bitLength: number,
  count: number,
  literalCount: number,
): number {
  const { windowSize, maxSize, length, content, distributions, repeatOffsets } = frame;
  const repeats = REPEAT_OFFSETS / 4;
  int32s[WINDOW_SIZE / 4] = Math.min(windowSize, MAX_UINT32);
  int32s[HISTORY_LENGTH / 4] = Math.min(length + content.length, MAX_UINT32);
  int32s[WINDOW_ROOM / 4] = Math.max(-1, Math.min(windowSize - length, maxSize));
  for (let index = 0; index < 3; index++) int32s[repeats + index] = repeatOffsets[index];
  const logs =
    distributions[0].accuracyLog | (distributions[1].accuracyLog << 8) | (distributions[2].accuracyLog << 16);

  const size = run.readSequences(start, start + bitLength, logs, count, literalCount, maxSize);
  const position = int32s[BIT_REACHED / 4];
  if (position >= start && int32s[SEQUENCE_REACHED / 4] < SEQUENCES + count * SEQUENCE_SIZE) {
    throw badSequence(int32s, frame, size);
  }
  if (position !== start) throw notConsumed("Sequences_Section", start / 8, position - start);
  frame.repeatOffsets = [int32s[repeats], int32s[repeats + 1], int32s[repeats + 2]];
  return size;
}

/** The error for the sequence at which the kernel stopped, when the block had come to `size`. */
function badSequence(int32s: Int32Array, frame: FrameState, size: number): DecodeError {
  const sequence = int32s[SEQUENCE_REACHED / 4];
  const fault = (code: string, name: string, value: number, allowed: string): DecodeError => {
    const number = (sequence - SEQUENCES) / SEQUENCE_SIZE + 1;
    const message = `${name} of sequence ${number} is ${value}, but must be ${allowed}`;
    return new DecodeError(code, message, int32s[BIT_REACHED / 4]);
  };
  const offset = int32s[REPEAT_OFFSETS / 4] >>> 0;
  if (offset === 0) return fault("bad-offset", "Offset", 0, "at least 1");

  const literalsLength = int32s[(sequence + LITERALS_LENGTH) / 4];
  const literalsLeft = int32s[LITERALS_LEFT / 4];
  if (literalsLength > literalsLeft) {
    return fault("literals-overrun", "Literals_Length", literalsLength, `at most ${literalsLeft}`);
  }
  const before = frame.length + size - literalsLeft + literalsLength;
  const reach = before > frame.windowSize ? frame.windowSize : before + frame.content.length;
  if (offset > reach) return fault("bad-offset", "Offset", offset, `1 to ${reach}`);
  const matchLength = int32s[(sequence + MATCH_LENGTH) / 4];
  return fault("block-too-large", "Match_Length", matchLength, `at most ${frame.maxSize - size}`);
}
