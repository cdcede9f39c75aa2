import { ZstdDecoder, ZstdEncoder, zstdCompress } from "bitloom/zstd";
import { libzstdDecompress } from "../../support/peers/libzstd.js";
import { SHAPES } from "../../support/shapes.js";
import type { ScaleCase } from "../scale-run.js";

/** One for each match finder, the last at its deepest. */
const LEVELS = [1, 3, 12];

function oneCall(shape: string, level: number): ScaleCase {
  return {
    name: `zstd level ${level}: ${shape}`,
    prepare(size) {
      const data = SHAPES[shape](size);
      return () => {
        const decoded = libzstdDecompress(zstdCompress(data, { level }), { capacity: size });
        if (Buffer.compare(decoded, data) !== 0) throw new Error("libzstd read other bytes");
      };
    },
  };
}

/** The new version has a changed byte every 5,000, and its halves have changed places. */
function patch(shape: string): ScaleCase {
  return {
    name: `zstd patch: ${shape}`,
    prepare(size) {
      const dictionary = SHAPES[shape](size / 2);
      const data = Buffer.concat([dictionary.subarray(size / 4), dictionary.subarray(0, size / 4)]);
      for (let at = 0; at < data.length; at += 5000) data[at] ^= 1;
      return () => {
        const decoded = libzstdDecompress(zstdCompress(data, { dictionary }), { dictionary, capacity: data.length });
        if (Buffer.compare(decoded, data) !== 0) throw new Error("libzstd read other bytes");
      };
    },
  };
}

function streamed(name: string, pieceLength: number, flushes: boolean): ScaleCase {
  return {
    name: `ZstdEncoder: ${name}`,
    prepare(size) {
      const page = SHAPES["broken runs"](1e6);
      return () => {
        const encoder = new ZstdEncoder();
        const decoder = new ZstdDecoder();
        let decoded = 0;
        const pass = (bytes: Uint8Array): void => {
          decoder.push(bytes);
          for (const piece of decoder) decoded += piece.length;
        };
        for (let sent = 0; sent < size; sent += pieceLength) {
          pass(encoder.push(page.subarray(sent % page.length).subarray(0, Math.min(pieceLength, size - sent))));
          if (flushes) pass(encoder.flush());
        }
        pass(encoder.finish());
        if (decoded !== size) throw new Error(`${decoded} bytes of ${size} were decoded`);
      };
    },
  };
}

export default [
  ...LEVELS.flatMap((level) => Object.keys(SHAPES).map((shape) => oneCall(shape, level))),
  ...Object.keys(SHAPES).map(patch),
  streamed("a stream, in constant memory", 1e6, false),
  streamed("a flush every 200 bytes", 200, true),
];
