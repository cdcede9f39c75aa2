import { type ByteSource, toBytes } from "../../bitio/arguments.js";
import { DecodeError } from "../../bitio/errors.js";
import { LsbReader } from "../../bitio/readers/lsb-reader.js";
import type { DecoderCore } from "./decoder-core.js";

/** The default `maxOutputLength` in one call: 1 GiB. */
const ONE_CALL_LIMIT = 1073741824;

/** The longest typed array that every engine allows. */
const MAX_BUFFER_LENGTH = 4294967295;

/** A guess comes from the input, so it is believed only up to 16 times what is really needed. */
function grow(core: DecoderCore, count: number, _history: number, expected: number): void {
  const needed = core.outputAt + count;
  const size = Math.min(
    expected < needed ? 2 * needed : expected,
    16 * needed,
    needed + core.outputRoom,
    MAX_BUFFER_LENGTH,
  );
  core.replaceOutput(Math.max(needed, Math.ceil(size)), core.output.subarray(0, core.outputAt));
}

/** While the output fits the workspace, the result is the only allocation and the only copy. */
function decodeToNewArray(core: DecoderCore): Uint8Array<ArrayBuffer> {
  const home = core.moveIn();
  core.outputLimit ??= ONE_CALL_LIMIT;
  core.makeRoom = grow;
  for (const steps = core.decode(); !core.finished; ) core.step(steps);
  home.moveOut();
  const { output, outputAt } = core;
  return outputAt === output.length ? output : new Uint8Array(output.subarray(0, outputAt));
}

function decodeInto(target: Uint8Array<ArrayBuffer>, core: DecoderCore): Uint8Array<ArrayBuffer> {
  const copyBack = (): void => {
    if (core.output !== target) target.set(core.output.subarray(0, core.outputAt), core.outputBase);
  };
  core.output = target;
  core.outputLimit = Math.min(core.outputLimit ?? Infinity, target.length);
  // A decoder asks for room before it knows that the output fits, so the last bytes go through another buffer.
  core.makeRoom = (_core, count, history) => {
    const kept = core.output.subarray(Math.max(0, core.outputAt - history), core.outputAt);
    copyBack();
    core.replaceOutput(kept.length + 2 * count, kept);
    core.outputBase += core.outputAt - kept.length;
    core.outputAt = kept.length;
  };
  for (const steps = core.decode(); !core.finished; ) core.step(steps);
  copyBack();
  return target.subarray(0, core.outputLength);
}

/** Runs a new decoder over the whole of `data`. */
export function decodeAll(core: DecoderCore, data: ByteSource): Uint8Array<ArrayBuffer> {
  const input = toBytes("data", data);
  core.reader = new LsbReader(input);
  core.ended = core.isOneCall = true;
  const result = core.callersOutput ? decodeInto(core.callersOutput, core) : decodeToNewArray(core);
  if (!core.failure) return result;
  core.explainFailure(input);
  // Not enumerable, so that logging the error does not print the data.
  if (core.failure instanceof DecodeError) {
    Object.defineProperty(core.failure, "partialOutput", { value: result, writable: true });
  }
  throw core.failure;
}
