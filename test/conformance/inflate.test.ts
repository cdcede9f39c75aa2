import * as native from "node:zlib";
import { LsbReader, LsbWriter } from "bitloom";
import { gunzip, inflate, readGzipHeader, writeGzipHeader } from "bitloom/deflate";
import { deflateSync } from "fflate";
import { expect, test } from "vitest";
import { WALKERS } from "../../src/inspect/walkers.js";
import { sameBytes, sha256 } from "../support/bytes.js";
import { inChunks, inOneCall } from "../support/deflate.js";
import { expectWalkerAgrees } from "../support/inspection.js";
import { expectedOutput, listData, readData, runTool } from "../support/reference.js";

const formatOf = (path) => (path.endsWith(".gz") ? "gzip" : path.split(".").at(-1));

test.each(listData("deflate/valid"))("%s decodes, and every bit of it is explained", (path) => {
  const { length, sha256: hash } = expectedOutput(path);
  for (const { output, error } of [
    inOneCall(formatOf(path), readData(path)),
    inChunks(formatOf(path), readData(path), 1),
  ]) {
    expect([error, output.length, sha256(output)]).toEqual([undefined, length, hash]);
  }
  expect(expectWalkerAgrees(WALKERS[formatOf(path)], readData(path)).outputLength).toBe(length);
});

test.each(listData("deflate/invalid"))("%s is refused", (path) => {
  expect(inOneCall(formatOf(path), readData(path)).error).toBeDefined();
  expect(expectWalkerAgrees(WALKERS[formatOf(path)], readData(path)).error).toBeDefined();
});

test.each(listData("deflate/valid", /\.gz$/))("the header of %s is written again with the same bytes", (path) => {
  const reader = new LsbReader(readData(path));
  const writer = new LsbWriter();
  writeGzipHeader(writer, readGzipHeader(reader));
  expect(writer.finish()).toEqual(readData(path).subarray(0, reader.bytePosition));
});

test.each(listData("corpus"))("%s decodes from fflate, zlib and libdeflate at every level", (path) => {
  const data = readData(path);
  for (let level = 0; level <= 9; level++) {
    expect(sameBytes(inflate(deflateSync(data, { level })), data)).toBe(true);
    for (let strategy = 0; strategy <= native.constants.Z_FIXED; strategy++) {
      expect(sameBytes(gunzip(native.gzipSync(data, { level, strategy })), data)).toBe(true);
    }
  }
  for (let level = 1; level <= 12; level++) {
    expect(sameBytes(gunzip(runTool("libdeflate-gzip", [`-${level}`, "-c"], data)), data)).toBe(true);
  }
});
