import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { compress4x8, compressNx16, decompress4x8, decompressNx16 } from "../../examples/cram-rans.js";
import { sameBytes } from "../support/bytes.js";
import { listData, readData } from "../support/reference.js";

// The codecs' input is the file's lines, joined.
const qualities = gunzipSync(readData("cram/q4.gz")).filter((byte) => byte !== 10);

test.each(listData("cram", /^rans/))("%s is read, and ours of the same kind is no more than 1%% larger", (path) => {
  const flags = Number(path.at(-1));
  const [compress, decompress] = path.includes("4x8") ? [compress4x8, decompress4x8] : [compressNx16, decompressNx16];
  expect(sameBytes(decompress(readData(path)), qualities)).toBe(true);
  const ours = compress(qualities, { order: flags & 1, states: flags & 4 ? 32 : 4 });
  expect([ours[0], sameBytes(decompress(ours), qualities)]).toEqual([flags, true]);
  expect(ours.length).toBeLessThan(1.01 * readData(path).length);
});
