import { createGunzip, inflateRawSync } from "node:zlib";
import { deflate, GzipEncoder } from "bitloom/deflate";
import { SHAPES } from "../../support/shapes.js";
import type { ScaleCase } from "../scale-run.js";

/** The greedy finder, the lazy one at its default and its deepest, and the optimal one at its least and its most. */
const LEVELS = [1, 6, 9, 10, 12];

function oneCall(shape: string, level: number): ScaleCase {
  return {
    name: `deflate level ${level}: ${shape}`,
    prepare(size) {
      const data = SHAPES[shape](size);
      return () => {
        if (!inflateRawSync(deflate(data, { level })).equals(data)) throw new Error("node:zlib read other bytes");
      };
    },
  };
}

/** With a size of 4,400 MB, this passes 2^32 bytes, where gzip's length field wraps. */
const streamed: ScaleCase = {
  name: "GzipEncoder: a stream, in constant memory",
  prepare(size) {
    const piece = SHAPES["broken runs"](1e6);
    return async () => {
      const gunzip = createGunzip();
      const encoder = new GzipEncoder({ level: 1 });
      let decoded = 0;
      gunzip.on("data", (bytes: Uint8Array) => {
        decoded += bytes.length;
      });
      for (let sent = 0; sent < size; sent += piece.length) {
        await new Promise((resolve) => gunzip.write(encoder.push(piece.subarray(0, size - sent)), resolve));
      }
      await new Promise((resolve) => gunzip.end(encoder.finish()).on("end", resolve));
      if (decoded !== size) throw new Error(`node:zlib read ${decoded} bytes of ${size}`);
    };
  },
};

export default [...LEVELS.flatMap((level) => Object.keys(SHAPES).map((shape) => oneCall(shape, level))), streamed];
