import { expect, test } from "vitest";
import { buildFseDecodingTable } from "../../../src/codes/entropy/fse/spread.js";
import { baselinesOf, LITERALS_LENGTH, MATCH_LENGTH, OFFSET } from "../../../src/formats/zstd/syntax/constants.js";

// Appendix A of the specification: Symbol/Number_Of_Bits/Base for each state.
const APPENDIX = [
  [
    LITERALS_LENGTH,
    `0/4/0 0/4/16 1/5/32 3/5/0 4/5/0 6/5/0 7/5/0 9/5/0 10/5/0 12/5/0 14/6/0 16/5/0 18/5/0 19/5/0 21/5/0 22/5/0
     24/5/0 25/5/32 26/5/0 27/6/0 29/6/0 31/6/0 0/4/32 1/4/0 2/5/0 4/5/32 5/5/0 7/5/32 8/5/0 10/5/32 11/5/0 13/6/0
     16/5/32 17/5/0 19/5/32 20/5/0 22/5/32 23/5/0 25/4/0 25/4/16 26/5/32 28/6/0 30/6/0 0/4/48 1/4/16 2/5/32 3/5/32
     5/5/32 6/5/32 8/5/32 9/5/32 11/5/32 12/5/32 15/6/0 17/5/32 18/5/32 20/5/32 21/5/32 23/5/32 24/5/32 35/6/0
     34/6/0 33/6/0 32/6/0`,
  ],
  [
    MATCH_LENGTH,
    `0/6/0 1/4/0 2/5/32 3/5/0 5/5/0 6/5/0 8/5/0 10/6/0 13/6/0 16/6/0 19/6/0 22/6/0 25/6/0 28/6/0 31/6/0 33/6/0
     35/6/0 37/6/0 39/6/0 41/6/0 43/6/0 45/6/0 1/4/16 2/4/0 3/5/32 4/5/0 6/5/32 7/5/0 9/6/0 12/6/0 15/6/0 18/6/0
     21/6/0 24/6/0 27/6/0 30/6/0 32/6/0 34/6/0 36/6/0 38/6/0 40/6/0 42/6/0 44/6/0 1/4/32 1/4/48 2/4/16 4/5/32
     5/5/32 7/5/32 8/5/32 11/6/0 14/6/0 17/6/0 20/6/0 23/6/0 26/6/0 29/6/0 52/6/0 51/6/0 50/6/0 49/6/0 48/6/0
     47/6/0 46/6/0`,
  ],
  [
    OFFSET,
    `0/5/0 6/4/0 9/5/0 15/5/0 21/5/0 3/5/0 7/4/0 12/5/0 18/5/0 23/5/0 5/5/0 8/4/0 14/5/0 20/5/0 2/5/0 7/4/16
     11/5/0 17/5/0 22/5/0 4/5/0 8/4/16 13/5/0 19/5/0 1/5/0 6/4/16 10/5/0 16/5/0 28/5/0 27/5/0 26/5/0 25/5/0 24/5/0`,
  ],
];

test.each(APPENDIX)("the predefined table of $name is the appendix's", (field, rows) => {
  const { predefinedCounts, predefinedAccuracyLog: accuracyLog } = field;
  const table = new Int32Array(2 ** accuracyLog);
  buildFseDecodingTable(table, 0, {
    counts: Int32Array.from(predefinedCounts),
    symbolCount: predefinedCounts.length,
    accuracyLog,
  });
  expect(Array.from(table, (entry) => `${(entry >> 5) & 0xfff}/${entry & 31}/${entry >> 17}`)).toEqual(
    rows.split(/\s+/),
  );
});

test("the baselines are the specification's", () => {
  expect([...baselinesOf(LITERALS_LENGTH).subarray(15)]).toEqual([
    15, 16, 18, 20, 22, 24, 28, 32, 40, 48, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768, 65536,
  ]);
  expect([...baselinesOf(MATCH_LENGTH).subarray(31)]).toEqual([
    34, 35, 37, 39, 41, 43, 47, 51, 59, 67, 83, 99, 131, 259, 515, 1027, 2051, 4099, 8195, 16387, 32771, 65539,
  ]);
  expect(Array.from(baselinesOf(OFFSET), (baseline) => Math.log2(baseline >>> 0))).toEqual(OFFSET.extraBits);
});
