import { deflateRawSync, inflateRawSync } from "node:zlib";
import { deflate, GzipEncoder, gzip } from "bitloom/deflate";
import { inflateSync } from "fflate";
import { expect, test } from "vitest";
import { allowedSize, dataKinds } from "../../support/data-kinds.js";
import { concat, sameBytes } from "../support/bytes.js";
import { listData, readData, runTool } from "../support/reference.js";

const corpus = listData("corpus").map(readData);

/** The corpus's size by libdeflate at levels 1 and 6, and zopfli. */
const SIZES_TO_MEET = { 1: 995_592, 6: 931_001, 12: 896_095 };

test("node:zlib and fflate read the corpus at every level, and each level is smaller than the last", () => {
  let previous = Infinity;
  for (let level = 0; level <= 12; level++) {
    let total = 0;
    for (const data of corpus) {
      const packed = deflate(data, { level });
      expect(sameBytes(inflateRawSync(packed), data)).toBe(true);
      expect(sameBytes(inflateSync(packed), data)).toBe(true);
      total += packed.length;
    }
    expect(total, `level ${level}`).toBeLessThan(Math.min(previous, SIZES_TO_MEET[level] ?? Infinity));
    previous = total;
  }
});

test("at levels 1, 6 and 9 no kind of data is much larger than by zlib, and all together are smaller", () => {
  const kinds = dataKinds();
  expect(kinds.length).toBeGreaterThanOrEqual(20);
  for (const level of [1, 6, 9]) {
    let excess = 0;
    for (const { name, bytes } of kinds) {
      const packed = deflate(bytes, { level });
      const reference = deflateRawSync(bytes, { level }).length;
      expect(sameBytes(inflateRawSync(packed), bytes)).toBe(true);
      expect(packed.length, `${name}, level ${level}`).toBeLessThanOrEqual(allowedSize(reference, bytes.length));
      excess += packed.length - reference;
    }
    expect(excess).toBeLessThan(0);
  }
});

test.each([0, 1, 6, 10])("the gzip command reads level %i, with a full header and flushes", (level) => {
  const header = { name: "corpus", comment: "ten files", extra: Uint8Array.of(65, 66, 0, 0), headerCrc: true };
  const encoder = new GzipEncoder({ level, header });
  const pieces = corpus.flatMap((data) => [encoder.push(data), encoder.flush()]);
  const members = concat([...pieces, encoder.finish(), gzip(corpus[0], { level })]);
  expect(sameBytes(runTool("gzip", ["-dc"], members), concat([...corpus, corpus[0]]))).toBe(true);
});
