import { type ByteSource, toBytes, viewOf } from "../../bitio/arguments.js";
import { DecodeError } from "../../bitio/errors.js";
import type { Decoder } from "./decoder.js";

/** The default `maxOutputLength` in one call. */
const ONE_CALL_LIMIT = 2 ** 30;

/** Output up to this length is decoded in a buffer that calls share, so the result is the only allocation. */
const SCRATCH_LENGTH = 1 << 20;

/** Absent while a call uses it. A decoder never reads past `outputAt`, so it cannot see what an earlier call left. */
let idleScratch: { bytes: Uint8Array<ArrayBuffer>; view: DataView } | undefined;

/** Runs a new decoder over the whole of `data`, which is not copied. */
export function decodeAll(decoder: Decoder, data: ByteSource): Uint8Array<ArrayBuffer> {
  decoder.input = toBytes("data", data);
  decoder.inputView = viewOf(decoder.input);
  decoder.inputEnd = decoder.input.length;
  decoder.ended = decoder.keepsOutput = true;
  if (decoder.outputLimit < 0) decoder.outputLimit = ONE_CALL_LIMIT;

  let scratch = idleScratch;
  idleScratch = undefined;
  if (!scratch) {
    const bytes = new Uint8Array(SCRATCH_LENGTH);
    scratch = { bytes, view: viewOf(bytes) };
  }
  decoder.output = scratch.bytes;
  decoder.outputView = scratch.view;
  try {
    decoder.drain();
    return outputOf(decoder);
  } catch (error) {
    if (error instanceof DecodeError) {
      // Not enumerable, so that logging the error does not print the data.
      Object.defineProperty(error, "partialOutput", { value: outputOf(decoder), writable: true, configurable: true });
    }
    throw error;
  } finally {
    idleScratch = scratch;
  }
}

function outputOf(decoder: Decoder): Uint8Array<ArrayBuffer> {
  return decoder.output.slice(-decoder.outputBase, decoder.outputAt);
}
