import { FseTable, HuffmanTable, histogram, normalizeCounts, useWebAssembly } from "bitloom";
import { afterEach, expect, test } from "vitest";
import { kernel as fseKernel } from "../../../src/codes/entropy/fse/encode.compiled.js";
import { kernel as huffmanKernel } from "../../../src/codes/entropy/huffman/encode.compiled.js";
import { kernel as countingKernel } from "../../../src/codes/entropy/models/count-bytes.compiled.js";
import { triesWebAssembly } from "../../../src/machine/webassembly.js";
import { SHAPES } from "../../../support/shapes.js";
import { sameBytes } from "../../support/bytes.js";

const usualForm = triesWebAssembly();
afterEach(() => useWebAssembly(usualForm));

const text = SHAPES.text(140_001);
const huffman = HuffmanTable.fromCounts(histogram(text));
const fse = new FseTable(normalizeCounts(histogram(text)));

test.each([
  ["one Huffman stream", huffman, text, { streams: 1 }],
  ["four Huffman streams", huffman, text.subarray(0, 131_071), { streams: 4 }],
  ["two FSE states", fse, text, { states: 2 }],
  ["three FSE states", fse, text, { states: 3 }],
])("%s: both forms write the same, over several rounds, whatever the workspaces held", (_, table, symbols, options) => {
  const [first, second] = [true, false].map((isWebAssembly) => {
    useWebAssembly(isWebAssembly);
    for (const kernel of [fseKernel, huffmanKernel, countingKernel])
      kernel.borrow().bytes.fill(isWebAssembly ? 255 : 85);
    return table.encodeArray(symbols, options);
  });
  expect(sameBytes(first, second)).toBe(true);
  expect(sameBytes(table.decodeArray(first, new Uint8Array(symbols.length), options), symbols)).toBe(true);
});
