import { entropy, histogram } from "bitloom";
import { describe, expect, it } from "vitest";
import { compress as exampleCompress, decompress as exampleDecompress } from "../../examples/custom-compressor.js";
import { containers } from "../../support/entropy-containers.js";
import { sameBytes } from "../support/bytes.js";
import { listData, readData } from "../support/reference.js";

describe.each(listData("corpus"))("%s", (path) => {
  const data = readData(path);

  it("comes back from every container, and from the example compressor", () => {
    for (const { compress, decompress } of containers) expect(sameBytes(decompress(compress(data)), data)).toBe(true);
    expect(sameBytes(exampleDecompress(exampleCompress(data)), data)).toBe(true);
  });
});

it.each([
  ["fse", 1.005],
  ["rans", 1.002],
  ["range", 1.002],
])("%s takes lcet10.txt to within %d of its entropy", (name, ratio) => {
  const data = readData("corpus/lcet10.txt");
  const { compress } = containers.find((container) => container.name === name);
  expect(compress(data).length * 8).toBeLessThan(entropy(histogram(data)) * data.length * ratio);
});
