import { inspect, verify } from "bitloom/inspect";
import { expect, test } from "vitest";
import { expectExactCover } from "../support/inspection.js";
import { listData, readData, runTool } from "../support/reference.js";

const FORMATS = {
  deflate: "deflate",
  zlib: "zlib",
  gz: "gzip",
  zst: "zstd",
  j2k: "jpeg2000",
  j2c: "jpeg2000",
  jp2: "jpeg2000",
};
const formatOf = (path) => FORMATS[path.split(".").at(-1)];

const valid = [
  ...listData("deflate/valid"),
  ...listData("zstd/valid"),
  ...listData("zstd/dictionary", /\.zst$/),
  ...listData("jpeg2000", /\.j(2k|2c|p2)$/),
];

test.each(valid)("%s is detected and covered, with and without a cap", (path) => {
  const bytes = readData(path);
  const dictionary = path.includes("dictionary") ? readData("zstd/dictionary/d0.dict") : undefined;
  for (const options of [{}, { depth: "symbols", maxFields: 2000 }, { maxFields: 150 }]) {
    const { format, ok, fields } = inspect(bytes, { dictionary, ...options });
    expect({ format, ok }).toEqual({ format: formatOf(path), ok: true });
    expectExactCover(fields, bytes.length);
  }
});

test.each([...listData("deflate/invalid"), ...listData("zstd/invalid")])("%s is refused", (path) => {
  expect(verify(readData(path)).ok).toBe(false);
  expect(inspect(readData(path), { format: formatOf(path), depth: "symbols" }).ok).toBe(false);
});

test.each(listData("corpus"))("%s is not taken for a compressed stream", (path) => {
  expect(verify(readData(path)).format).toBe("unknown");
});

test.each([
  ["xz", "xz", []],
  ["LZ4", "zstd", ["--format=lz4"]],
])("real %s output is named", (name, tool, flags) => {
  expect(verify(runTool(tool, [...flags, "-c"], "some text")).problems[0].message).toContain(name);
});
