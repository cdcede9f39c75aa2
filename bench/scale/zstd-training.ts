import { trainZstdDictionary, zstdCompress } from "bitloom/zstd";
import { libzstdDecompress } from "../../support/peers/libzstd.js";
import { cutInto } from "../../support/records.js";
import { SHAPES } from "../../support/shapes.js";
import type { ScaleCase } from "../scale-run.js";

/** The dictionary grows with the samples, so that training does not leave most of them unread. */
function trained(shape: string, sampleLength: number): ScaleCase {
  return {
    name: `training: ${shape}, samples of ${sampleLength}`,
    prepare(size) {
      const samples = cutInto(SHAPES[shape](size), Math.min(sampleLength, Math.floor(size / 5)));
      return () => {
        const dictionary = trainZstdDictionary(samples, { size: Math.min(Math.ceil(size / 20), 2 ** 23) });
        const decoded = libzstdDecompress(zstdCompress(samples[0], { dictionary }), { dictionary });
        if (Buffer.compare(decoded, samples[0]) !== 0) throw new Error("libzstd read other bytes");
      };
    },
  };
}

export default [
  ...Object.keys(SHAPES).map((shape) => trained(shape, 1000)),
  trained("text", 16),
  trained("text", 131072),
];
