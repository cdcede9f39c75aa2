import type { DecoderCore } from "../../codec/decoder-core.js";
import { type History, RecentOutput } from "../../codec/recent-output.js";
import type { ReadBlock } from "./blocks.js";
import {
  LITERAL_REACHED,
  LITERALS_LENGTH,
  MATCH_LENGTH,
  MAX_KEPT,
  OFFSET,
  OUTPUT,
  OUTPUT_END,
  SEQUENCE_REACHED,
  SEQUENCE_SIZE,
  SEQUENCES,
} from "./workspace.kernel.js";

/** Copying this much history into the workspace takes about as long as fetching one match from outside it. */
const HISTORY_PER_SEQUENCE = 256;

const recent = /* @__PURE__ */ new RecentOutput(OUTPUT, OUTPUT_END, MAX_KEPT);

/** Writes a block that has been read at `core.outputAt`, where there is room for it. */
export function executeSequences(core: DecoderCore, history: History, block: ReadBlock): void {
  const { workspace, size, literalsAt, sequenceCount } = block;
  const { run, bytes, int32s } = workspace;
  recent.open(workspace, core, history, Math.min(MAX_KEPT, sequenceCount * HISTORY_PER_SEQUENCE), size);
  const end = SEQUENCES + sequenceCount * SEQUENCE_SIZE;
  let to = run.executeSequences(SEQUENCES, end, literalsAt, recent.at);
  for (let far = int32s[SEQUENCE_REACHED / 4]; far < end; far = int32s[SEQUENCE_REACHED / 4]) {
    // Once the part that lies outside is there, what is left of the sequence is an ordinary one.
    const offset = int32s[(far + OFFSET) / 4] >>> 0;
    const length = int32s[(far + MATCH_LENGTH) / 4];
    const count = Math.min(length, offset - (to - OUTPUT));
    fetchHistory(core, history, offset - (to - recent.at), count, bytes, to);
    int32s[(far + LITERALS_LENGTH) / 4] = 0;
    int32s[(far + MATCH_LENGTH) / 4] = length - count;
    to = run.executeSequences(count < length ? far : far + SEQUENCE_SIZE, end, int32s[LITERAL_REACHED / 4], to + count);
  }
  const lastLiterals = int32s[LITERAL_REACHED / 4];
  bytes.copyWithin(to, lastLiterals, lastLiterals + recent.at + size - to);
  recent.collect(workspace, core, recent.at + size);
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

function copyBytes(target: Uint8Array, to: number, source: Uint8Array, from: number, count: number): void {
  if (count > 32) target.set(source.subarray(from, from + count), to);
  else for (let index = 0; index < count; index++) target[to + index] = source[from + index];
}
