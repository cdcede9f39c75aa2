import { copyBytes } from "../../../codes/lz/sequences.js";
import type { DecoderCore } from "../../codec/decoder-core.js";
import { type History, RecentOutput } from "../../codec/recent-output.js";
import type { ReadBlock } from "./blocks.js";
import { type FrameState, reachAt } from "./frame-state.js";
import { checkSequences } from "./sequences.js";
import {
  LITERAL_REACHED,
  MATCH_LENGTH,
  MAX_KEPT,
  OUTPUT,
  OUTPUT_END,
  REPEAT_OFFSETS,
  SEQUENCE_REACHED,
  SEQUENCE_SIZE,
  SEQUENCES,
} from "./workspace.kernel.js";

/** Copying this much history into the workspace takes about as long as fetching one match from outside it. */
const HISTORY_PER_SEQUENCE = 256;

export const recent = /* @__PURE__ */ new RecentOutput(OUTPUT, OUTPUT_END, MAX_KEPT);

/** Writes a block that has been read at `core.outputAt`, where there is room for it. */
export function executeSequences(core: DecoderCore, history: History, frame: FrameState, block: ReadBlock): void {
  const { workspace, size, sequenceCount } = block;
  const { run, bytes, int32s } = workspace;
  recent.open(workspace, core, history, Math.min(MAX_KEPT, sequenceCount * HISTORY_PER_SEQUENCE), size);
  const start = recent.at;
  const end = SEQUENCES + sequenceCount * SEQUENCE_SIZE;
  const maxOffset = frame.length + size > frame.windowSize ? Math.min(frame.windowSize, OUTPUT_END) : OUTPUT_END;
  const repeats = REPEAT_OFFSETS / 4;
  for (let index = 0; index < 3; index++) int32s[repeats + index] = frame.repeatOffsets[index];

  let to = run.executeSequences(SEQUENCES, end, block.literalsAt, start, recent.earliest, maxOffset);
  for (let far = int32s[SEQUENCE_REACHED / 4]; far < end; far = int32s[SEQUENCE_REACHED / 4]) {
    const offset = int32s[repeats] >>> 0;
    if (offset === 0 || offset > reachAt(frame, to - start)) checkSequences(block, frame);
    const matchEnd = to + int32s[(far + MATCH_LENGTH) / 4];
    const outside = Math.min(matchEnd - to, offset - (to - start));
    fetchHistory(core, history, offset - (to - start), outside, bytes, to);
    for (to += outside; to < matchEnd; to++) bytes[to] = bytes[to - offset];
    to = run.executeSequences(far + SEQUENCE_SIZE, end, int32s[LITERAL_REACHED / 4], to, recent.earliest, maxOffset);
  }
  const lastLiterals = int32s[LITERAL_REACHED / 4];
  bytes.copyWithin(to, lastLiterals, lastLiterals + start + size - to);
  recent.collect(workspace, core, start + size);
  frame.repeatOffsets = [int32s[repeats] >>> 0, int32s[repeats + 1] >>> 0, int32s[repeats + 2] >>> 0];
}

/** Copies `count` bytes from `distance` before the block: from the dictionary, the frame's output, or both. */
function fetchHistory(
  core: DecoderCore,
  history: History,
  distance: number,
  count: number,
  target: Uint8Array,
  to: number,
): void {
  const { dictionary, start } = history;
  const beforeFrame = Math.max(0, distance - (core.outputLength - start));
  const early = Math.min(beforeFrame, count);
  if (dictionary) copyBytes(target, to, dictionary, dictionary.length - beforeFrame, early);
  copyBytes(target, to + early, core.output, core.outputAt - distance + early, count - early);
}
