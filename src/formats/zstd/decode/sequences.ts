// Has the kernel read a block's sequences, and names the first fault if there is one.
import { DecodeError } from "../../../bitio/errors.js";
import { notConsumed } from "../../../codes/entropy/closing-bit.js";
import { nextOffsets } from "../syntax/repeat-offsets.js";
import type { ReadBlock } from "./blocks.js";
import { type FrameState, reachAt } from "./frame-state.js";
import {
  BIT_REACHED,
  LITERALS_LENGTH,
  LITERALS_SUM,
  MATCH_LENGTH,
  MATCHES_SUM,
  OFFSET_VALUE,
  SEQUENCE_REACHED,
  SEQUENCE_SIZE,
  SEQUENCES,
} from "./workspace.kernel.js";

/** Reads the first `count` sequences, as far as they go. Returns the bit below the last one that it read. */
function readFirst(count: number, { workspace, floor, top }: ReadBlock, { distributions }: FrameState): number {
  const logs =
    distributions[0].accuracyLog | (distributions[1].accuracyLog << 8) | (distributions[2].accuracyLog << 16);
  workspace.run.readSequences(floor, top, logs, SEQUENCES + (count - 1) * SEQUENCE_SIZE);
  return workspace.int32s[BIT_REACHED / 4];
}

/** Reads a block's sequences into the workspace, and returns its size. Only their offsets are still to be checked. */
export function readSequences(block: ReadBlock, frame: FrameState): number {
  const { workspace, floor, literalCount, sequenceCount } = block;
  const position = readFirst(sequenceCount, block, frame);
  const size = literalCount + workspace.int32s[MATCHES_SUM / 4];
  if (position === floor && size <= frame.maxSize && workspace.int32s[LITERALS_SUM / 4] <= literalCount) return size;
  checkSequences(block, frame);
  throw notConsumed("Sequences_Section", floor / 8, position - floor);
}

/** Checks the sequences one by one, up to the one at which a kernel last stopped. Returns the repeat offsets after them. */
export function checkSequences(block: ReadBlock, frame: FrameState): readonly number[] {
  const { int32s } = block.workspace;
  const isCut = int32s[BIT_REACHED / 4] < block.floor;
  const count = (int32s[SEQUENCE_REACHED / 4] - SEQUENCES) / SEQUENCE_SIZE + (isCut ? 0 : 1);
  let { repeatOffsets } = frame;
  let literalsLeft = block.literalCount;
  let size = block.literalCount;
  for (let number = 1, sequence = SEQUENCES; number <= count; number++, sequence += SEQUENCE_SIZE) {
    const fault = (code: string, name: string, value: number, allowed: string): DecodeError =>
      new DecodeError(
        code,
        `${name} of sequence ${number} is ${value}, but must be ${allowed}`,
        readFirst(number, block, frame),
      );
    const literalsLength = int32s[(sequence + LITERALS_LENGTH) / 4];
    const matchLength = int32s[(sequence + MATCH_LENGTH) / 4];
    repeatOffsets = nextOffsets(repeatOffsets, int32s[(sequence + OFFSET_VALUE) / 4] >>> 0, literalsLength);
    const [offset] = repeatOffsets;
    if (offset === 0) throw fault("bad-offset", "Offset", 0, "at least 1");
    if (literalsLength > literalsLeft) {
      throw fault("literals-overrun", "Literals_Length", literalsLength, `at most ${literalsLeft}`);
    }
    literalsLeft -= literalsLength;
    const reach = reachAt(frame, size - literalsLeft);
    if (offset > reach) throw fault("bad-offset", "Offset", offset, `1 to ${reach}`);
    if (size + matchLength > frame.maxSize) {
      throw fault("block-too-large", "Match_Length", matchLength, `at most ${frame.maxSize - size}`);
    }
    size += matchLength;
  }
  return repeatOffsets;
}
