import { type ByteSource, toBytes, viewOf } from "../../bitio/arguments.js";
import { DecodeError } from "../../bitio/errors.js";
import type { DecoderCore } from "./decoder-core.js";

/** The default `maxOutputLength` in one call: 1 GiB. */
const ONE_CALL_LIMIT = 1073741824;

/** Output up to 1 MiB is decoded in a buffer that calls share, so the result is the only allocation. */
const SCRATCH_LENGTH = 1048576;

/** The longest typed array that every engine allows. */
const MAX_BUFFER_LENGTH = 4294967295;

/** Input up to this length is copied to a shared buffer, which is quicker than making a `DataView` of it. */
const SMALL_INPUT_LENGTH = 2048;

interface Scratch {
  bytes: Uint8Array<ArrayBuffer>;
  view: DataView;
}

/**
 * Output and input, absent while a call uses them. A decoder never reads past `outputAt` or `inputEnd`, so it cannot
 * see what an earlier call left.
 */
let idleScratch: Scratch[] | undefined;

function makeScratch(length: number): Scratch {
  const bytes = new Uint8Array(length);
  return { bytes, view: viewOf(bytes) };
}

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

/** Runs a new decoder over the whole of `data`. */
export function decodeAll(core: DecoderCore, data: ByteSource): Uint8Array<ArrayBuffer> {
  core.input = toBytes("data", data);
  core.inputEnd = core.input.length;
  core.ended = core.isOneCall = true;
  core.outputLimit ??= ONE_CALL_LIMIT;
  core.makeRoom = grow;

  const scratch = idleScratch ?? [SCRATCH_LENGTH, SMALL_INPUT_LENGTH].map(makeScratch);
  idleScratch = undefined;
  const [sharedOutput, sharedInput] = scratch;
  core.output = sharedOutput.bytes;
  core.outputView = sharedOutput.view;
  if (core.inputEnd > SMALL_INPUT_LENGTH) {
    core.inputView = viewOf(core.input);
  } else {
    sharedInput.bytes.set(core.input);
    core.inputView = sharedInput.view;
  }
  for (const steps = core.decode(); !core.finished; ) core.step(steps);
  idleScratch = scratch;

  const { output, outputAt, failure } = core;
  const result = outputAt === output.length && output !== sharedOutput.bytes ? output : output.slice(0, outputAt);
  // Not enumerable, so that logging the error does not print the data.
  if (failure instanceof DecodeError)
    Object.defineProperty(failure, "partialOutput", { value: result, writable: true });
  if (failure) throw failure;
  return result;
}
