import { DecodeError } from "../../bitio/errors.js";
import type { Encoder } from "../../formats/codec/encoder.js";
import { DeflateEncoder, GzipEncoder, ZlibEncoder } from "../../formats/deflate/encode/encoder.js";
import { MAX_LEVEL } from "../../formats/deflate/encode/levels.js";
import { ZstdEncoder } from "../../formats/zstd/encode/encoder.js";
import { MAX_WINDOW_BITS, MIN_WINDOW_BITS } from "../../formats/zstd/encode/frame-plan.js";
import { MAX_LEVEL as MAX_ZSTD_LEVEL, MIN_LEVEL as MIN_ZSTD_LEVEL } from "../../formats/zstd/encode/levels.js";
import { sizeInWords } from "../../inspect/render/sizes.js";
import type { Call, Command } from "../arguments.js";
import { EXIT_BAD_DATA, Failure } from "../failure.js";
import { type Input, openInput } from "../files/input.js";
import { withOutput } from "../files/output.js";
import { remark } from "../terminal/messages.js";
import { withProgress } from "../terminal/progress.js";
import {
  COMPRESSED_FORMATS,
  DICTIONARY,
  destinationOf,
  OUTPUT_OPTIONS,
  PATCH_FROM,
  readDictionary,
} from "./options.js";

type CompressedFormat = (typeof COMPRESSED_FORMATS)[number];

const ENCODERS: Readonly<Record<CompressedFormat, new (options: EncoderOptions) => Encoder>> = {
  gzip: GzipEncoder,
  zlib: ZlibEncoder,
  deflate: DeflateEncoder,
  zstd: ZstdEncoder,
};

interface EncoderOptions {
  level: number | undefined;
  windowBits: number | undefined;
  dictionary: Uint8Array | undefined;
  contentSize: number | undefined;
}

function makeEncoder(format: CompressedFormat, options: EncoderOptions): Encoder {
  try {
    return new ENCODERS[format](options);
  } catch (error) {
    if (error instanceof DecodeError) throw new Failure(`the dictionary is damaged: ${error.message}`, EXIT_BAD_DATA);
    throw error;
  }
}

async function* chunksOfLength({ name, chunks }: Input, length: number): AsyncGenerator<Uint8Array> {
  let left = length;
  for await (const chunk of chunks) {
    left -= chunk.length;
    if (left < 0) break;
    yield chunk;
  }
  if (left !== 0) throw new Failure(`${name} changed size while it was read; give it as standard input instead`);
}

async function run(call: Call): Promise<void> {
  const format = call.choice("format", COMPRESSED_FORMATS) ?? (call.has("patch-from") ? "zstd" : "gzip");
  for (const option of ["patch-from", "window-bits"]) {
    if (format !== "zstd" && call.has(option)) throw new Failure(`--${option} needs --format zstd`);
  }
  const windowBits = call.integer("window-bits", MIN_WINDOW_BITS, MAX_WINDOW_BITS);
  const [minLevel, maxLevel] = format === "zstd" ? [MIN_ZSTD_LEVEL, MAX_ZSTD_LEVEL] : [-1, MAX_LEVEL];
  const level = call.integer("level", minLevel, maxLevel, ` for ${format}`);
  if (format === "gzip" && call.has("dictionary")) {
    throw new Failure("gzip has no dictionaries; choose --format zlib, deflate or zstd");
  }
  const path = call.onlyFile();
  const dictionary = await readDictionary(call, "encoder");
  const reach = 2 ** (windowBits ?? MAX_WINDOW_BITS);
  if (call.has("patch-from") && (dictionary?.bytes.length ?? 0) > reach) {
    remark(`warning: the old version is longer than the window of ${sizeInWords(reach)}, so the patch may be large`);
  }
  const input = await openInput(path);
  // Some zstd decoders need the size in the frame header. Standard input may have been read in part already.
  const contentSize = format === "zstd" && path !== "-" ? input.length : undefined;
  const encoder = makeEncoder(format, { level, windowBits, dictionary: dictionary?.bytes, contentSize });
  const destination = destinationOf(call, [input.stats, dictionary?.stats]);
  await withOutput(destination, (write) =>
    withProgress(input, async (progress) => {
      for await (const chunk of contentSize === undefined ? input.chunks : chunksOfLength(input, contentSize)) {
        const piece = encoder.push(chunk);
        if (piece.length > 0) await write(piece);
        progress.advance(chunk.length);
      }
      await write(encoder.finish());
    }),
  );
  if (format === "gzip" && !call.has("format") && /\.zstd?$/i.test(destination.path)) {
    remark(`warning: ${destination.path} holds gzip, the default; --format zstd writes zstd`);
  }
}

export const command: Command = {
  name: "compress",
  operands: "FILE",
  summary: "compress a file of any size, as gzip unless told otherwise",
  options: {
    ...OUTPUT_OPTIONS,
    format: { value: "NAME", help: "gzip (the default), zlib, deflate or zstd" },
    level: {
      short: "l",
      value: "N",
      takesBareNumber: true,
      help: "effort, also as -9: 0 to 12, default 6 (or -1); for zstd up to 22, default 3",
    },
    dictionary: DICTIONARY,
    "patch-from": PATCH_FROM,
    "window-bits": { value: "N", help: "zstd matches reach 2^N bytes back, from 10 to 27" },
  },
  examples: [
    "bitloom compress notes.txt -o notes.txt.gz",
    "tar c src | bitloom compress --format zstd --level 9 > src.tar.zst",
    "bitloom compress --patch-from app-1.tar app-2.tar -o update.zst",
  ],
  run,
};
