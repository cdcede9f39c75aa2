import { DecodeError } from "../../bitio/errors.js";
import { DeflateEncoder, GzipEncoder, ZlibEncoder } from "../../formats/deflate/index.js";
import { ZstdEncoder } from "../../formats/zstd/index.js";
import type { Call, Command } from "../arguments.js";
import { EXIT_BAD_DATA, Failure } from "../failure.js";
import { openInput } from "../input.js";
import { complain } from "../messages.js";
import { withOutput } from "../output.js";
import { withProgress } from "../progress.js";
import { DICTIONARY, destinationOf, OUTPUT_OPTIONS, readDictionary } from "./options.js";

interface Encoder {
  push(chunk: Uint8Array): Uint8Array;
  finish(): Uint8Array;
}

interface Compressor {
  Encoder: new (options: { level?: number; dictionary?: Uint8Array }) => Encoder;
  minLevel: number;
  maxLevel: number;
}

export const COMPRESSED_FORMATS = ["gzip", "zlib", "deflate", "zstd"] as const;

const COMPRESSORS: Readonly<Record<(typeof COMPRESSED_FORMATS)[number], Compressor>> = {
  gzip: { Encoder: GzipEncoder, minLevel: 0, maxLevel: 12 },
  zlib: { Encoder: ZlibEncoder, minLevel: 0, maxLevel: 12 },
  deflate: { Encoder: DeflateEncoder, minLevel: 0, maxLevel: 12 },
  zstd: { Encoder: ZstdEncoder, minLevel: 1, maxLevel: 9 },
};

async function run(call: Call): Promise<void> {
  const format = call.choice("format", COMPRESSED_FORMATS) ?? "gzip";
  const { Encoder, minLevel, maxLevel } = COMPRESSORS[format];
  const level = call.integer("level", minLevel, maxLevel, ` for ${format}`);
  if (format === "gzip" && call.has("dictionary")) {
    throw new Failure("gzip has no dictionaries; choose --format zlib, deflate or zstd");
  }
  const path = call.onlyFile();
  const dictionary = await readDictionary(call);
  let encoder: Encoder;
  try {
    encoder = new Encoder({ level, dictionary: dictionary?.bytes });
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    throw new Failure(`${call.text("dictionary")}: ${error.message}`, EXIT_BAD_DATA);
  }
  const input = await openInput(path);
  const destination = destinationOf(call, input, dictionary);
  await withOutput(destination, (write) =>
    withProgress(input, async (progress) => {
      for await (const chunk of input.chunks) {
        const piece = encoder.push(chunk);
        if (piece.length > 0) await write(piece);
        progress.advance(chunk.length);
      }
      await write(encoder.finish());
    }),
  );
  if (!call.has("format") && /\.zstd?$/i.test(destination.path)) {
    complain(`warning: ${destination.path} holds gzip, the default; --format zstd writes zstd`);
  }
}

export const compressCommand: Command = {
  name: "compress",
  operands: "FILE",
  summary: "compress a file of any size, as gzip unless told otherwise",
  options: {
    ...OUTPUT_OPTIONS,
    format: { value: "NAME", help: "gzip (the default), zlib, deflate or zstd" },
    level: { short: "l", value: "N", help: "effort: 0 to 12, default 6; for zstd 1 to 9, default 3" },
    dictionary: DICTIONARY,
  },
  examples: [
    "bitloom compress notes.txt -o notes.txt.gz",
    "tar c src | bitloom compress --format zstd --level 9 > src.tar.zst",
  ],
  run,
};
