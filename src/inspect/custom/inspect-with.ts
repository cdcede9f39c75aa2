import { type ByteSource, checkChoice, checkOptions, mustBe, toBytes } from "../../bitio/arguments.js";
import type { DecodeError } from "../../bitio/errors.js";
import { BackwardReader } from "../../bitio/readers/backward-reader.js";
import { LsbReader } from "../../bitio/readers/lsb-reader.js";
import { MsbReader } from "../../bitio/readers/msb-reader.js";
import type { BitReader } from "../../bitio/readers/reader.js";
import { StuffedReader } from "../../bitio/readers/stuffed-reader.js";
import { inspecting } from "../../bitio/watcher.js";
import type { Code } from "../../codes/code.js";
import { hasPath, prependKey } from "../../codes/paths.js";
import { fieldLimitWarning, NOT_LISTED } from "../field-tree.js";
import { checkMaxFields } from "../options.js";
import type { Inspection, Problem } from "../report.js";
import { Recording } from "./recording.js";
import { tile } from "./tiling.js";
import { buildTree } from "./tree.js";

/** The reader that each `order` stands for. */
interface Readers {
  lsb: LsbReader;
  msb: MsbReader;
  backward: BackwardReader;
  jpeg2000: StuffedReader;
  jpeg: StuffedReader;
  h264: StuffedReader;
}

/** A kind of stream: a bit order, zstd's backward stream, or MSB with the stuffing of that format. */
export type StreamKind = keyof Readers;

export const STREAM_KINDS: readonly StreamKind[] = ["lsb", "msb", "backward", "jpeg2000", "jpeg", "h264"];

/** Options of `inspectWith`. */
export interface InspectWithOptions<Kind extends StreamKind = StreamKind> {
  /** The stream that `decode` gets. The default is `"lsb"`. */
  order?: Kind;
  /** About how many leaves to list; the default is 1,000,000. The rest is folded into `"not listed"` leaves. */
  maxFields?: number;
}

function openReader(kind: StreamKind, bytes: Uint8Array): BitReader {
  if (kind === "lsb") return new LsbReader(bytes);
  if (kind === "msb") return new MsbReader(bytes);
  return kind === "backward" ? new BackwardReader(bytes) : new StuffedReader(bytes, { stuffing: kind });
}

/** By name, as a module that the command loads may bring its own copy of bitloom. */
function isDecodeError(error: unknown): error is DecodeError {
  return error instanceof Error && error.name === "DecodeError" && Number.isInteger((error as DecodeError).bitOffset);
}

function problemOf(error: unknown, { failedPath, current, log }: Recording, inputBits: number): Problem {
  const path = failedPath.reduceRight((inner: string, key) => prependKey(key, inner), "").replace(/^\./, "");
  const where = path ? { path } : {};
  if (isDecodeError(error)) {
    // An offset that lies past the stream last used counts from the start of the input already.
    const inStream = current.start + error.bitOffset;
    const bitOffset = Math.max(0, inStream <= current.end ? inStream : Math.min(error.bitOffset, inputBits));
    return { severity: "error", code: error.code, message: error.message, bitOffset, ...where };
  }
  const said = error instanceof Error ? error.message : String(error);
  const message = path && !hasPath(error) ? `${path}: ${said}` : said;
  return { severity: "error", code: "decoder-threw", message, bitOffset: log.leaves.at(-1)?.start ?? 0, ...where };
}

/**
 * Explains every bit of a format of your own, by running its decoder: a `Code`, or a function that reads. A message's
 * members give the names, and `named` and `labelled` the rest. Whatever the decoder throws becomes the first problem.
 *
 * @example
 * const { fields, problems } = inspectWith(struct({ id: uint(10), alive: bool }), bytes, { order: "msb" });
 */
export function inspectWith<Kind extends StreamKind = "lsb">(
  decode: Pick<Code<unknown>, "read"> | ((reader: Readers[Kind], bytes: Uint8Array) => unknown),
  bytes: ByteSource,
  options?: InspectWithOptions<Kind>,
): Inspection {
  if (typeof decode !== "function" && typeof decode?.read !== "function") {
    throw new TypeError(mustBe("decode", "a Code or a function that takes a reader", decode));
  }
  const input = toBytes("bytes", bytes);
  const kind = checkChoice("order", checkOptions(options).order ?? "lsb", STREAM_KINDS);
  const maxFields = checkMaxFields(options?.maxFields);
  const bitOrder = kind === "lsb" || kind === "backward" ? "lsb" : "msb";
  const inputBits = input.length * 8;

  const recording = new Recording(input, bitOrder, maxFields);
  const problems: Problem[] = [];
  const outerListener = inspecting.listener;
  let result: unknown;
  inspecting.listener = recording;
  try {
    const reader = openReader(kind, input);
    if (typeof decode === "function") result = decode(reader as Readers[Kind], input);
    else reader.watcher?.list(reader, "", "value", () => decode.read(reader));
    recording.settle();
    recording.log.fold(0);
  } catch (error) {
    problems.push(problemOf(error, recording, inputBits));
  } finally {
    inspecting.listener = outerListener;
    recording.isOver = true;
  }
  if (result instanceof Promise) {
    result.catch(() => {});
    throw new TypeError("decode must be synchronous, got a function that gives a Promise");
  }

  const ok = problems.length === 0;
  const tiling = tile(recording.log.leaves, inputBits, bitOrder);
  const cut = tiling.leaves.find(({ name, isNamed }) => name === NOT_LISTED && !isNamed);
  if (cut) problems.push(fieldLimitWarning(maxFields, cut.start));
  return { format: "unknown", ok, fields: buildTree(tiling, inputBits, bitOrder), problems, bitOrder };
}
