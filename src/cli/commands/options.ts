import type { Stats } from "node:fs";
import { viewOf } from "../../bitio/arguments.js";
import { DICTIONARY_MAGIC } from "../../formats/zstd/syntax/constants.js";
import type { DecodingOptions } from "../../inspect/walker.js";
import type { Call, OptionSpec } from "../arguments.js";
import { Failure } from "../failure.js";
import { openInput, readWhole } from "../files/input.js";
import type { Destination } from "../files/output.js";
import { NOTATIONS } from "../paste/notations.js";

export const COMPRESSED_FORMATS = ["gzip", "zlib", "deflate", "zstd"] as const;

export const DICTIONARY: OptionSpec = { value: "FILE", help: "a preset dictionary (deflate, zlib, zstd)" };

export const PATCH_FROM: OptionSpec = {
  value: "OLD",
  help: "the old version of a file, from which a zstd patch leads",
};

export const ANY_FORMAT: OptionSpec = {
  value: "NAME",
  help: "deflate, zlib, gzip, zstd or jpeg2000; detected if not given",
};

export const FORCE: OptionSpec = { short: "f", help: "overwrite the output file if it exists" };

export const OUTPUT_OPTIONS: Readonly<Record<string, OptionSpec>> = {
  output: { short: "o", value: "FILE", help: "where to write; the default is standard output" },
  force: FORCE,
};

export const MAX_PARTS: OptionSpec = {
  value: "N",
  help: "the most JPEG 2000 precincts, code-blocks, packets or segments",
};

export const DECODING_OPTIONS: Readonly<Record<string, OptionSpec>> = {
  dictionary: DICTIONARY,
  "patch-from": PATCH_FROM,
  offset: { value: "N", help: "the stream starts at byte N, and anything may follow it" },
  "allow-trailing": { help: "let other bytes than zeros follow the stream" },
  "max-output": { value: "SIZE", help: "refuse a stream that decodes to more, such as 500M" },
  "max-window": { value: "SIZE", help: "the largest zstd window; the default is 128M" },
};

export interface Dictionary {
  bytes: Uint8Array;
  stats: Stats;
}

/** What names the data: the text of `--hex` and its siblings, or else the files. */
function sourcesOf(call: Call): string[] {
  const pasted = NOTATIONS.flatMap((name) => call.text(name) ?? []);
  return pasted.length > 0 ? pasted : call.files();
}

/** The file of `--dictionary` or `--patch-from`, for an encoder or for a decoder. */
export async function readDictionary(call: Call, side: "encoder" | "decoder"): Promise<Dictionary | undefined> {
  const isOldVersion = call.has("patch-from");
  if (isOldVersion && call.has("dictionary")) throw new Failure("give --dictionary or --patch-from, not both");
  const path = call.text(isOldVersion ? "patch-from" : "dictionary");
  if (path === undefined) return undefined;
  if (path === "-" && sourcesOf(call).includes("-")) {
    throw new Failure("standard input cannot be both the dictionary and the data");
  }
  const input = await openInput(path);
  const bytes = await readWhole(input);
  const looksTrained = bytes.length >= 4 && viewOf(bytes).getUint32(0, true) === DICTIONARY_MAGIC;
  if (!isOldVersion || !looksTrained) return { bytes, stats: input.stats };
  // An old version is plain content, even if it is a trained dictionary. Matches count from its end, so a byte less
  // for the encoder, or one more for the decoder, hides the magic number and changes nothing else.
  return {
    bytes: side === "encoder" ? bytes.subarray(1) : Buffer.concat([new Uint8Array(1), bytes]),
    stats: input.stats,
  };
}

export interface Decoding {
  options: DecodingOptions;
  /** Where the stream starts in its file. */
  offset: number;
  dictionary: Dictionary | undefined;
}

/** What `DECODING_OPTIONS` and `--max-parts` ask for. */
export async function readDecoding(call: Call): Promise<Decoding> {
  const offset = call.integer("offset", 0);
  const maxOutputLength = call.integer("max-output", 0);
  const maxWindowSize = call.integer("max-window", 1024, 2 ** 31);
  const parts = call.integer("max-parts", 1);
  const jpeg2000Limits = { maxPrecincts: parts, maxCodeBlocks: parts, maxPackets: parts, maxSegments: parts };
  const dictionary = await readDictionary(call, "decoder");
  const allowTrailing = call.has("allow-trailing") || offset !== undefined;
  return {
    options: { dictionary: dictionary?.bytes, allowTrailing, maxOutputLength, maxWindowSize, ...jpeg2000Limits },
    offset: offset ?? 0,
    dictionary,
  };
}

/** Where `OUTPUT_OPTIONS` send the bytes. `sources` are the files that they are made of, as far as there are any. */
export function destinationOf(call: Call, sources: readonly (Stats | undefined)[]): Destination {
  const path = call.text("output") ?? "-";
  return { path, option: "-o", force: call.has("force"), sources: sources.filter((each) => each !== undefined) };
}
