// A sample of what `npm run agreement` does at length, and the forms that a default run of checkDecoder must meet.
import { inspect, verify } from "bitloom/inspect";
import { expect, test } from "vitest";
import { agreeOnInvalid, agreeOnValid } from "../../support/agreement.js";
import { sampleValid } from "../../support/plans.js";
import { allFields } from "../support/inspection.js";

const RUNS = 500;

const missingFrom = (seen, wanted) => wanted.filter((form) => !seen.has(form));
const each = (name, values) => values.map((value) => `${name} ${value}`);

test.each(["deflate", "zlib", "gzip", "zstd"])(
  "%s: the reference agrees, but for the rules that the manual lists",
  async (format) => {
    await agreeOnValid(format, RUNS, 7);
    expect(await agreeOnInvalid(format, RUNS, 7, false)).toEqual({});
    const passed = Object.keys(await agreeOnInvalid(format, RUNS, 8, true));
    expect(passed.length).toBeGreaterThan(0);
    for (const rule of passed)
      expect(rule).toMatch(
        format === "zstd" ? /window|128 KiB|12 bits|Huffman stream|headers and tables/ : /may follow/,
      );
  },
);

test("deflate streams have the forms that no encoder writes", () => {
  const seen = new Set();
  for (const { bytes, plan } of sampleValid("deflate", RUNS, 1)) {
    const { fields, problems } = inspect(bytes, { format: "deflate", depth: "symbols" });
    for (const { code } of problems) seen.add(code);
    for (const { name, value, bitOffset, bitLength } of allFields(fields)) {
      seen.add(`${name} ${value}`).add(`${name} of ${bitLength} bits`);
      if (name === "BTYPE") seen.add(`type ${value} at ${bitOffset % 8}`);
    }
    for (const { HLIT, runs = [], tokens } of plan.blocks) {
      if (tokens?.length === 0) seen.add("no tokens");
      let sent = 0;
      for (const run of runs) {
        const [symbol, count] = typeof run === "number" ? [run, 1] : run;
        if (sent < HLIT + 257 && sent + count > HLIT + 257) seen.add(`crossing ${symbol}`);
        sent += count;
      }
    }
  }
  const wanted = [
    ...["literal of 15 bits", "one-distance-codeword", "one-literal-codeword", "empty-distance-code", "no tokens"],
    ...each("crossing", [16, 17, 18]),
    ...[0, 1, 2].flatMap((type) => each(`type ${type} at`, [0, 1, 2, 3, 4, 5, 6, 7])),
    ...[...each("LEN", [0, 65535]), ...each("length", [3, 258]), ...each("distance", [1, 32768])],
  ];
  expect(missingFrom(seen, wanted)).toEqual([]);
});

test("a gzip file may have hundreds of members", () => {
  const counts = sampleValid("gzip", RUNS, 1).flatMap(({ plan }) => plan.members.map(({ repeat = 1 }) => repeat));
  expect(Math.max(...counts)).toBeGreaterThan(200);
});

test("zstd streams have every mode, size format and erratum", () => {
  const seen = new Set();
  for (const { bytes, plan } of sampleValid("zstd", RUNS, 1)) {
    for (const { code } of verify(bytes).problems) seen.add(code);
    let literalsType = 0;
    for (const { name, value } of allFields(inspect(bytes).fields)) {
      if (name === "Literals_Block_Type") literalsType = value;
      seen.add(name).add(`${name} ${value}`).add(`${literalsType} ${name} ${value}`);
      if (name === "Number_of_Sequences") seen.add(`count bytes ${value < 128 ? 1 : value < 0x7f00 ? 2 : 3}`);
    }
    for (const [, repeat] of JSON.stringify(plan).matchAll(/\[0,\d+,"(repeat\d)"\]/g))
      seen.add(`no literals ${repeat}`);
  }
  const flags = [
    "Literals_Lengths_Mode",
    "Offsets_Mode",
    "Match_Lengths_Mode",
    "Frame_Content_Size_Flag",
    "Dictionary_ID_Flag",
  ];
  const wanted = [
    ...[
      "long-zero-sequences",
      "full-compressed-block",
      "empty-compressed-block",
      "rle-first-block",
      "short-last-table",
    ],
    ...["User_Data", "FSE-compressed weights", "Single_Segment_Flag 1", "Content_Checksum", "Probability -1"],
    ...each("Block_Type", [0, 1, 2]),
    ...flags.flatMap((name) => each(name, [0, 1, 2, 3])),
    ...[0, 1].flatMap((type) => each(`${type} Size_Format`, [0, 1, 3])),
    ...[2, 3].flatMap((type) => each(`${type} Size_Format`, [0, 1, 2, 3])),
    ...each("count bytes", [1, 2, 3]),
    ...each("no literals", ["repeat1", "repeat2", "repeat3"]),
  ];
  expect(missingFrom(seen, wanted)).toEqual([]);
});
