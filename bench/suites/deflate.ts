import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { deflateRawSync, gunzipSync, gzipSync, inflateRawSync } from "node:zlib";
import { deflate, gzip } from "bitloom/deflate";
import * as fflate from "fflate";
import * as libdeflate from "libdeflate";
import * as pako from "pako";
import { hasZopfli, zopfliDeflate } from "../../support/peers/zopfli.js";
import { type BenchFile, type Comparison, type Contender, totalLength } from "../harness.js";

type Transform = (bytes: Uint8Array) => Uint8Array;
type PeerLevel = 1 | 3 | 6 | 9;

const SMALL_LENGTH = 200;
const SMALL_COUNT = 1000;

/** Its size is taken, and its output checked by node:zlib, only if the comparison is run. */
function contender(name: string, inputs: Uint8Array[], pack: Transform, unpack: Transform = inflateRawSync): Contender {
  let outputs: Uint8Array[] | undefined;
  const run = (): Uint8Array[] => {
    outputs = inputs.map((input) => pack(input));
    return outputs;
  };
  return {
    name,
    run,
    get size() {
      const packed = outputs ?? run();
      if (packed.some((bytes, index) => Buffer.compare(unpack(bytes), inputs[index]) !== 0)) {
        throw new Error(`${name} wrote a stream that does not hold its input`);
      }
      return totalLength(packed);
    },
  };
}

function yardstick(other: Contender): Contender {
  return Object.assign(other, { yardstick: true });
}

function atLevel(title: string, inputs: Uint8Array[], level: PeerLevel): Comparison {
  return {
    title,
    amount: totalLength(inputs),
    unit: "B",
    contenders: [
      contender("bitloom", inputs, (bytes) => deflate(bytes, { level })),
      contender("fflate", inputs, (bytes) => fflate.deflateSync(bytes, { level })),
      contender("pako", inputs, (bytes) => pako.deflateRaw(bytes, { level })),
      yardstick(contender("node:zlib (native)", inputs, (bytes) => deflateRawSync(bytes, { level }))),
    ],
  };
}

/** The target is then the WebAssembly peer's speed and size. */
function withLibdeflate(inputs: Uint8Array[], level: PeerLevel): Comparison {
  const comparison = atLevel(`deflate level ${level}`, inputs, level);
  comparison.contenders.push(
    contender("libdeflate (WebAssembly)", inputs, (bytes) => libdeflate.deflate(bytes, level)),
  );
  return { ...comparison, minSpeedRatio: 1, maxSizeRatio: 1 };
}

/** Pieces from all over the files. */
function smallInputs(files: Uint8Array[]): Uint8Array[] {
  const all = Buffer.concat(files);
  const step = Math.max(0, all.length - SMALL_LENGTH) / SMALL_COUNT;
  return Array.from({ length: SMALL_COUNT }, (_, index) => {
    const start = Math.floor(index * step);
    return new Uint8Array(all.subarray(start, start + SMALL_LENGTH));
  });
}

function* smallest(inputs: Uint8Array[]): Generator<Comparison> {
  const ours = (level: number): Contender =>
    contender(`bitloom level ${level}`, inputs, (bytes) => deflate(bytes, { level }));
  const comparison = {
    title: "deflate levels 10 to 12",
    amount: totalLength(inputs),
    unit: "B",
    contenders: [ours(12), yardstick(ours(11)), yardstick(ours(10))],
    slow: true,
  };
  if (!hasZopfli()) {
    console.log("The zopfli command is not installed, so level 12 is timed without its peer and its targets.\n");
    yield comparison;
    return;
  }
  const folder = mkdtempSync(join(tmpdir(), "bitloom-"));
  try {
    const pathOf = (bytes: Uint8Array): string => join(folder, `${inputs.indexOf(bytes)}`);
    for (const bytes of inputs) writeFileSync(pathOf(bytes), bytes);
    comparison.contenders.push(contender("zopfli (native)", inputs, (bytes) => zopfliDeflate(pathOf(bytes))));
    yield { ...comparison, minSpeedRatio: 3, maxSizeRatio: 1 };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export default function* (files: BenchFile[]): Generator<Comparison> {
  const inputs = files.map((file) => file.bytes);
  yield withLibdeflate(inputs, 1);
  yield atLevel("deflate level 3", inputs, 3);
  yield withLibdeflate(inputs, 6);
  yield atLevel("deflate level 9", inputs, 9);
  yield { ...atLevel(`deflate ${SMALL_LENGTH}-byte inputs`, smallInputs(inputs), 6), minSpeedRatio: 1 };
  yield {
    title: "gzip level 6",
    amount: totalLength(inputs),
    unit: "B",
    contenders: [
      contender("bitloom", inputs, gzip, gunzipSync),
      contender("fflate", inputs, fflate.gzipSync, gunzipSync),
      contender("pako", inputs, pako.gzip, gunzipSync),
      yardstick(contender("node:zlib (native)", inputs, gzipSync, gunzipSync)),
    ],
  };
  yield* smallest(inputs);
}
