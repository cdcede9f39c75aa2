// npm run coverage:decoders -- [--streams N]
// Lists each branch of the decoders, with their kernels as JavaScript, that the drawn streams do not reach.
import { mkdirSync, readFileSync } from "node:fs";
import { Session } from "node:inspector/promises";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import type { Decoder } from "bitloom/deflate";
import type { PlanFormat } from "bitloom/inspect";
import { buildSync } from "esbuild";
import { sampleInvalid, sampleValid } from "../support/plans.js";
import { seededRandom } from "../support/random.js";

const count = Number(parseArgs({ options: { streams: { type: "string", default: "2000" } } }).values.streams);

/** The files that read streams. The rest of the bundle is buffers, arguments and the machine. */
const DECODING = /formats\/(deflate|zstd)\/|codes\/entropy\//;

/** Branches that only the inspector takes are left out. */
const FOR_THE_INSPECTOR = /\b(trace|observer|onBlock)\b/;

const NAMES = {
  deflate: ["inflate", "DeflateDecoder"],
  zlib: ["unzlib", "ZlibDecoder"],
  gzip: ["gunzip", "GzipDecoder"],
  zstd: ["zstdDecompress", "ZstdDecoder"],
};

// A bundle of its own holds the decoders alone, and the assembler's use of their grammars does not count.
const BUNDLE = ".scratch/decoders.js";
const contents = Object.entries(NAMES)
  .map(
    ([format, names]) => `export { ${names} } from "./src/formats/${format === "zstd" ? format : "deflate"}/index.js";`,
  )
  .concat('export { DecodeError, useWebAssembly } from "./src/index.js";')
  .join("\n");
mkdirSync(".scratch", { recursive: true });
buildSync({ stdin: { contents, resolveDir: "." }, bundle: true, format: "esm", outfile: BUNDLE });

const session = new Session();
session.connect();
await session.post("Profiler.enable");
await session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });
const decoders = await import(pathToFileURL(BUNDLE).href);
decoders.useWebAssembly(false);

const random = seededRandom(1);

function attempt(decode: () => void): void {
  try {
    decode();
  } catch (error) {
    if (!(error instanceof decoders.DecodeError)) throw error;
  }
}

function inChunks(decoder: Decoder, bytes: Uint8Array): void {
  const longest = 1 + random(1 + random(bytes.length));
  for (let at = 0, end = 0; at < bytes.length; at = end) {
    end += 1 + random(longest);
    decoder.push(bytes.subarray(at, end));
    while (decoder.pull());
  }
  decoder.end();
  while (decoder.pull());
}

const dictionary = readFileSync("fixtures/zstd/trained.dict");
for (const [format, [oneCall, Incremental]] of Object.entries(NAMES) as [PlanFormat, string[]][]) {
  const decode = (bytes: Uint8Array, options: object): void => {
    attempt(() => decoders[oneCall](bytes, options));
    attempt(() => inChunks(new decoders[Incremental](options), bytes));
  };
  const otherOptions = [
    { dictionary },
    { maxOutputLength: 20 },
    { maxWindowSize: 1024 },
    { verifyChecksum: false },
    { allowTrailing: true },
  ];
  for (const { bytes } of [...sampleValid(format, count, 1), ...sampleInvalid(format, count, 1, { strict: true })]) {
    decode(bytes, {});
    decode(bytes, otherOptions[random(otherOptions.length)]);
  }
  // Some errors say which format the input looks like.
  for (const other of Object.keys(NAMES) as PlanFormat[])
    for (const { bytes } of sampleValid(other, 20, 1)) decode(bytes, {});
  for (const { bytes } of sampleValid(format, Math.ceil(count / 4), 1, { dictionary })) decode(bytes, { dictionary });
}

const source = readFileSync(BUNDLE, "utf8");
const { result } = await session.post("Profiler.takePreciseCoverage");
const ranges = result
  .filter(({ url }) => url.endsWith(BUNDLE))
  .flatMap(({ functions }) => functions.flatMap((each) => each.ranges));
const fileAt = (offset: number): string =>
  /^\n\/\/ (\S+)/.exec(source.slice(source.lastIndexOf("\n// src/", offset)))?.[1] ?? "";
const text = (start: number, end: number): string => source.slice(start, end).replace(/\s+/g, " ");

const tally: Record<string, { reached: number; missed: number }> = {};
for (const { startOffset, endOffset, count: runs } of ranges.sort(
  (left, right) => left.startOffset - right.startOffset,
)) {
  const file = fileAt(startOffset);
  const before = text(source.lastIndexOf("\n", startOffset), startOffset).slice(-70);
  const branch = text(startOffset, endOffset).trim().slice(0, 90);
  if (!DECODING.test(file) || branch === "" || (runs === 0 && FOR_THE_INSPECTOR.test(before + branch))) continue;
  tally[file] ??= { reached: 0, missed: 0 };
  tally[file][runs > 0 ? "reached" : "missed"]++;
  if (runs === 0) console.log(`${file}:${before}«${branch}»`);
}
console.table(tally);
