import * as native from "node:zlib";
import { adler32, crc32 } from "bitloom";
import { DeflateDecoder, gunzip, inflate, unzlib } from "bitloom/deflate";
import * as fflate from "fflate";
import * as pako from "pako";
import { type Comparison, type Suite, totalLength } from "../harness.js";

type Decompress = (stream: Uint8Array) => Uint8Array;

const RAW = { bitloom: inflate, fflate: fflate.inflateSync, pako: pako.inflateRaw, "node:zlib": native.inflateRawSync };
const ZLIB = { bitloom: unzlib, fflate: fflate.unzlibSync, pako: pako.inflate, "node:zlib": native.inflateSync };
const GZIP = { bitloom: gunzip, fflate: fflate.gunzipSync, pako: pako.ungzip, "node:zlib": native.gunzipSync };

const CHUNK_LENGTH = 16384;

function compare(
  title: string,
  originals: Uint8Array[],
  compress: (bytes: Uint8Array) => Uint8Array,
  decoders: Record<string, Decompress>,
  minSpeedRatio?: number,
): Comparison {
  const streams = originals.map((bytes) => new Uint8Array(compress(bytes)));
  const contenders = Object.entries(decoders).map(([name, decompress]) => {
    if (streams.some((stream, index) => Buffer.compare(decompress(stream), originals[index]) !== 0)) {
      throw new Error(`${title}: ${name} gave wrong output`);
    }
    const run = (): number => streams.reduce((sum, stream) => sum + decompress(stream).length, 0);
    return { name, run };
  });
  return { title, amount: totalLength(originals), unit: "B", contenders, minSpeedRatio };
}

function chunksOf(bytes: Uint8Array): Uint8Array[] {
  const count = Math.ceil(bytes.length / CHUNK_LENGTH);
  return Array.from({ length: count }, (_, index) => bytes.subarray(index * CHUNK_LENGTH, (index + 1) * CHUNK_LENGTH));
}

const STREAMING: Record<string, Decompress> = {
  bitloom(stream) {
    const decoder = new DeflateDecoder();
    const pieces: Uint8Array[] = [];
    for (const chunk of chunksOf(stream)) {
      decoder.push(chunk);
      pieces.push(...decoder);
    }
    decoder.end();
    return Buffer.concat([...pieces, ...decoder]);
  },
  fflate(stream) {
    const pieces: Uint8Array[] = [];
    const decoder = new fflate.Inflate((piece) => pieces.push(piece));
    for (const [index, chunk] of chunksOf(stream).entries())
      decoder.push(chunk, (index + 1) * CHUNK_LENGTH >= stream.length);
    return Buffer.concat(pieces);
  },
};

/** Up to 100 inputs of 200 bytes, from all over a file. */
function smallInputs(bytes: Uint8Array): Uint8Array[] {
  const count = Math.min(100, Math.ceil(bytes.length / 200));
  const step = Math.floor(bytes.length / count);
  return Array.from({ length: count }, (_, index) => bytes.subarray(index * step, index * step + 200));
}

const suite: Suite = function* (files) {
  const originals = files.map((file) => file.bytes);
  const small = originals.flatMap(smallInputs);
  yield compare("inflate", originals, native.deflateRawSync, RAW, 1.2);
  yield compare("inflate of fflate's level 1", originals, (bytes) => fflate.deflateSync(bytes, { level: 1 }), RAW, 1.2);
  yield compare("unzlib (fflate checks no Adler-32)", originals, native.deflateSync, ZLIB);
  yield compare(
    "gunzip (fflate checks no CRC-32, and trusts the declared size)",
    originals,
    native.gzipSync,
    GZIP,
    1.2,
  );
  yield compare("inflate, streaming in 16 KiB chunks", originals, native.deflateRawSync, STREAMING);
  yield compare("inflate, 200-byte inputs", small, native.deflateRawSync, RAW, 1);
  yield compare("gunzip, 200-byte inputs (fflate checks no CRC-32)", small, native.gzipSync, GZIP, 1);

  const checksums = [
    { name: "bitloom", run: () => originals.map((bytes) => crc32(bytes)) },
    { name: "bitloom's Adler-32", run: () => originals.map((bytes) => adler32(bytes)), yardstick: true },
  ];
  yield { title: "CRC-32", amount: totalLength(originals), unit: "B", contenders: checksums };
};

export default suite;
