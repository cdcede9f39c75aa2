import { DecodeError } from "../../../bitio/errors.js";
import type { StuffedReader } from "../../../bitio/readers/stuffed-reader.js";
import type { Trace } from "../../../bitio/trace.js";
import type { Fields } from "../syntax/fields.js";
import type { PacketHeader } from "../syntax/packet-header.js";
import type { PrecinctState } from "../syntax/precinct-state.js";
import type { Journal } from "../syntax/tag-tree-nodes.js";
import type { Allowance } from "./limits.js";
import { readHeaderFields } from "./packet-header-reader.js";

/** Reads the header at which `fields` stands, with `stuffed` as scratch. `trace` counts from the header's start. */
export function readStoredHeader(
  fields: Fields,
  stuffed: StuffedReader,
  state: PrecinctState,
  journal: Journal,
  segments?: Allowance,
  trace?: Trace,
): PacketHeader {
  const start = fields.offset;
  const end = start + fields.available;
  stuffed.reset(fields.ahead());
  try {
    const header = readHeaderFields(stuffed, state, journal, segments, trace);
    fields.reader.skip(stuffed.bytePosition * 8);
    return header;
  } catch (error) {
    // A reader that stands after a last FF counts the stuffed bit that is missing.
    const locate = (bitOffset: number): number => Math.min(start * 8 + bitOffset, end * 8);
    if (!(error instanceof DecodeError && error.code === "truncated")) throw relocated(error, locate);
    throw fields.shortage("a packet header needs more bytes", end + 1, locate(error.bitOffset));
  }
}

/** An error from a reader that saw only a piece of the input, with the offset that it has in the whole. */
export function relocated(error: unknown, locate: (bitOffset: number) => number): unknown {
  return error instanceof DecodeError ? new DecodeError(error.code, error.message, locate(error.bitOffset)) : error;
}
