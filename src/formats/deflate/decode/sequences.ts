// Brings a decoder's input, history and codes to the kernel, and takes the output back.
import type { Workspace } from "../../../machine/workspace.js";
import type { DecoderCore } from "../../codec/decoder-core.js";
import { type History, RecentOutput } from "../../codec/recent-output.js";
import { WINDOW_SIZE } from "../syntax/constants.js";
import { kernel } from "./sequences.compiled.js";
import { MAX_TURN_BITS, MAX_TURN_LENGTH } from "./sequences.kernel.js";
import { type CodeLengths, useCodes } from "./tables.js";
import { INPUT, INPUT_REACHED, INPUT_SIZE, OUTPUT, OUTPUT_END, OUTPUT_REACHED } from "./workspace.kernel.js";

/** The most output of one call. An engine moves on to the kernel's optimised code only between calls. */
const MAX_RUN_LENGTH = 65536;

/** A short stream may be followed by much other data, so the input is copied in growing parts, from this length. */
const FIRST_INPUT_LENGTH = 2048;

export const recent = /* @__PURE__ */ new RecentOutput(OUTPUT, OUTPUT_END, WINDOW_SIZE);

/** Which bytes of whose input the workspace holds. */
let stagedWorkspace: Workspace<unknown> | undefined;
let stagedHistoryId = 0;
let stagedStart = 0;
let stagedEnd = 0;

function stageInput(workspace: Workspace<unknown>, core: DecoderCore, history: History): void {
  const { reader } = core;
  const isOwn = stagedWorkspace === workspace && stagedHistoryId === history.id;
  if (isOwn && reader.bitOffset + MAX_TURN_BITS <= stagedEnd * 8) return;
  const wanted = isOwn ? 4 * (stagedEnd - stagedStart) + FIRST_INPUT_LENGTH : FIRST_INPUT_LENGTH;
  const count = Math.min(Math.ceil(reader.bitsLeft / 8), wanted, INPUT_SIZE);
  workspace.bytes.set(core.peekBytes(count), INPUT);
  stagedWorkspace = workspace;
  stagedHistoryId = history.id;
  stagedStart = reader.bytePosition;
  stagedEnd = stagedStart + count;
}

/**
 * Decodes as far as the kernel goes, and never past the room in the output or its limit. Returns the length of a match
 * whose distance is still to be read, or 0.
 */
export function decodeQuickly(
  core: DecoderCore,
  codes: CodeLengths | undefined,
  history: History,
  window: number,
): number {
  const { reader } = core;
  for (;;) {
    const room = Math.min(core.output.length - core.outputAt, core.outputRoom, MAX_RUN_LENGTH);
    if (room < MAX_TURN_LENGTH || reader.bitsLeft < MAX_TURN_BITS) return 0;
    const workspace = kernel.borrow();
    useCodes(workspace, codes);
    stageInput(workspace, core, history);
    recent.open(workspace, core, history, WINDOW_SIZE, room);

    const origin = 8 * (stagedStart - INPUT);
    const position = reader.bitOffset - origin;
    const lastPosition = 8 * stagedEnd - origin - MAX_TURN_BITS;
    const lastOutput = recent.at + room - MAX_TURN_LENGTH;
    const unfinished = workspace.run.decodeSequences(
      position,
      lastPosition,
      recent.at,
      lastOutput,
      recent.earliest,
      window,
    );
    const reached = workspace.int32s[INPUT_REACHED / 4];
    reader.skip(reached - position);
    core.outputAt += recent.collect(workspace, core, workspace.int32s[OUTPUT_REACHED / 4]);
    if (unfinished > 0 || (reached <= lastPosition && recent.at <= lastOutput)) return unfinished;
  }
}
