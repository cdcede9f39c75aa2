import { inflateRawSync } from "node:zlib";
import { deflate, GzipEncoder, gzip } from "bitloom/deflate";
import { inflateSync } from "fflate";
import { expect, test } from "vitest";
import { concat, sameBytes } from "../support/bytes.js";
import { listData, readData, runTool } from "../support/reference.js";

const corpus = listData("corpus").map(readData);

/** The corpus's size by fflate at level 1, zlib at level 6, and zopfli. */
const SIZES_TO_MEET = { 1: 1_036_225, 6: 932_314, 12: 896_095 };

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

test.each([0, 1, 6, 10])("the gzip command reads level %i, with a full header and flushes", (level) => {
  const header = { name: "corpus", comment: "ten files", extra: Uint8Array.of(65, 66, 0, 0), headerCrc: true };
  const encoder = new GzipEncoder({ level, header });
  const pieces = corpus.flatMap((data) => [encoder.push(data), encoder.flush()]);
  const members = concat([...pieces, encoder.finish(), gzip(corpus[0], { level })]);
  expect(sameBytes(runTool("gzip", ["-dc"], members), concat([...corpus, corpus[0]]))).toBe(true);
});
