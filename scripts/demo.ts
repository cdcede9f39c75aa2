// npm start -- [--javascript] [FILE]...
// Compresses each file with every encoder, has another library read it back, and reads that library's stream.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { useWebAssembly } from "bitloom";
import { deflate, gunzip, gzip, inflate, unzlib, zlib } from "bitloom/deflate";
import { encodeJpeg2000, type Jpeg2000Image, parseJpeg2000 } from "bitloom/jpeg2000";
import { zstdCompress, zstdDecompress } from "bitloom/zstd";
import * as fflate from "fflate";
import { containers } from "../support/entropy-containers.js";
import { auditCodestream } from "../support/jpeg2000-streams.js";
import { libzstdCompress, libzstdDecompress } from "../support/peers/libzstd.js";
import { loadOpenJpeg } from "../support/peers/openjpeg.js";
import { readPnm } from "../support/pnm.js";

type Transform = (bytes: Uint8Array) => Uint8Array;

interface Trial {
  name: string;
  encode(): Uint8Array;
  /** Ours, where there is one. */
  decode?: Transform;
  peer?: { name: string; encode(): Uint8Array; reads(ours: Uint8Array): boolean; isRead(theirs: Uint8Array): boolean };
}

/** A kernel that runs as WebAssembly makes an instance on first use. The peers make theirs through `instantiate`. */
let instances = 0;
WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
  construct(Instance, [module, imports]) {
    const instance = new Instance(module, imports);
    instances++;
    return instance;
  },
});

const openJpeg = await loadOpenJpeg();
const same = (left: Uint8Array, right: Uint8Array): boolean => Buffer.compare(left, right) === 0;

function formatTrials(data: Uint8Array): Trial[] {
  const pairs: [string, Transform, Transform, string, Transform, Transform][] = [
    ["deflate", deflate, inflate, "fflate", fflate.deflateSync, fflate.inflateSync],
    ["zlib", zlib, unzlib, "fflate", fflate.zlibSync, fflate.unzlibSync],
    ["gzip", gzip, gunzip, "fflate", fflate.gzipSync, fflate.gunzipSync],
    ["zstd", zstdCompress, zstdDecompress, "libzstd", libzstdCompress, libzstdDecompress],
  ];
  return pairs.map(([name, encode, decode, peerName, peerEncode, peerDecode]) => ({
    name,
    encode: () => encode(data),
    decode,
    peer: {
      name: peerName,
      encode: () => peerEncode(data),
      reads: (ours) => same(peerDecode(ours), data),
      isRead: (theirs) => same(decode(theirs), data),
    },
  }));
}

/** OpenJPEG's WebAssembly build has little memory. */
const MAX_GREY_SIDE = 2048;

/** A PGM or PPM file as its image, and the start of any other file as a grey square. */
function asImage(data: Uint8Array): { image: Jpeg2000Image; note: string } {
  try {
    const image = readPnm(data);
    return { image, note: `JPEG 2000 takes it as the ${image.width}×${image.height} image that it is.` };
  } catch {
    const side = Math.min(MAX_GREY_SIDE, Math.ceil(Math.sqrt(data.length)) || 1);
    const samples = new Uint8Array(side * side);
    samples.set(data.subarray(0, samples.length));
    const part = samples.length < data.length ? "its first bytes" : "its bytes";
    const note = `JPEG 2000 takes ${part} as a ${side}×${side} grey image; name a PGM or PPM file for a real one.`;
    return { image: { width: side, height: side, components: 1, bitDepth: 8, samples }, note };
  }
}

function imageTrial(image: Jpeg2000Image): Trial {
  const levels = Math.min(5, Math.floor(Math.log2(Math.min(image.width, image.height))));
  return {
    name: "JPEG 2000",
    encode: () => encodeJpeg2000(image),
    peer: {
      name: "OpenJPEG",
      encode: () => openJpeg.encode(image, levels),
      reads(ours) {
        const { samples } = openJpeg.decode(ours);
        return samples.length === image.samples.length && samples.every((sample, at) => sample === image.samples[at]);
      },
      // bitloom decodes no pixels. It finds every packet, and writes each header again to the same bytes.
      isRead: (theirs) => auditCodestream(theirs, parseJpeg2000(theirs)) > 0,
    },
  };
}

/** The result, and the best time in milliseconds of the runs that fit a fifth of a second. */
function timed<T>(work: () => T): [T, number] {
  const deadline = performance.now() + 200;
  for (let best = Infinity; ; ) {
    const start = performance.now();
    const result = work();
    best = Math.min(best, performance.now() - start);
    if (performance.now() > deadline) return [result, best];
  }
}

function verdict(holds: () => boolean, success: string): string {
  let failure = "other bytes";
  try {
    if (holds()) return success;
  } catch (error) {
    failure = String(error);
  }
  process.exitCode = 1;
  return `FAILED (${failure})`;
}

function printRow(name: string, figures: string[], verdicts: string): void {
  console.log(`  ${name.padEnd(16)}${figures.map((figure) => figure.padStart(12)).join("")}   ${verdicts}`);
}

function run({ name, encode, decode, peer }: Trial, data: Uint8Array, size: number = data.length): void {
  const speed = (milliseconds: number): string => `${(size / milliseconds / 1000).toFixed(1)} MB/s`;
  const [ours, encodeTime] = timed(encode);
  const theirs = peer?.encode();
  const verdicts: string[] = [];
  if (peer && theirs) {
    verdicts.push(verdict(() => peer.reads(ours), `ok: ${peer.name} reads ours`));
    verdicts.push(verdict(() => peer.isRead(theirs), `ok: we ${decode ? "read" : "parse"} ${peer.name}'s`));
  } else if (decode) {
    verdicts.push(verdict(() => same(decode(ours), data), "ok: round trip (our own container)"));
  }
  const sizes = [ours, theirs].map((bytes) => bytes?.length.toLocaleString("en-US") ?? "-");
  printRow(
    name,
    [...sizes, speed(encodeTime), decode ? speed(timed(() => decode(ours))[1]) : "-"],
    verdicts.join(", "),
  );
}

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { javascript: { type: "boolean" } },
});
useWebAssembly(!flags.javascript);

// npm runs this in the project's folder, and INIT_CWD is where the user was.
const named = positionals.map((path) => resolve(process.env.INIT_CWD ?? ".", path));
for (const path of named.length > 0 ? named : ["package-lock.json"]) {
  let data: Uint8Array;
  try {
    data = new Uint8Array(readFileSync(path));
  } catch (error) {
    console.error(`Cannot read ${path}: ${(error as Error).message}`);
    process.exitCode = 2;
    continue;
  }
  console.log(`${path}: ${data.length.toLocaleString("en-US")} bytes`);
  printRow("", ["bytes", "peer's", "encode", "decode"], "verdicts");
  for (const trial of formatTrials(data)) run(trial, data);
  const { image, note } = asImage(data);
  run(imageTrial(image), data, image.samples.byteLength);
  for (const { name, compress, decompress } of containers) {
    run({ name, encode: () => compress(data), decode: decompress }, data);
  }
  console.log(`  ${note}\n`);
}
console.log(
  instances > 0
    ? `The kernels ran as WebAssembly, in ${instances} instances. For their JavaScript form: npm start -- --javascript`
    : "The kernels ran as JavaScript.",
);
