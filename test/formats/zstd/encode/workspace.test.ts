import { useWebAssembly } from "bitloom";
import { ZstdEncoder, zstdCompress } from "bitloom/zstd";
import { afterEach, describe, expect, test, vi } from "vitest";
import { kernel } from "../../../../src/formats/zstd/encode/encode.compiled.js";
import { triesWebAssembly } from "../../../../src/machine/webassembly.js";
import { libzstdDecompress } from "../../../../support/peers/libzstd.js";
import { logLines, SHAPES } from "../../../../support/shapes.js";
import { concat, sameBytes, utf8 } from "../../../support/bytes.js";
import { checkFrame } from "../../../support/zstd-frames.js";

const usualForm = triesWebAssembly();
afterEach(() => {
  useWebAssembly(usualForm);
  vi.unstubAllGlobals();
});

const data = concat([logLines(1, 9000), ...Object.values(SHAPES).map((shape) => shape(6000))]);

/** A flush after each of ever longer pieces, so that the tables grow, and a call of `between` after each. */
function flushed(options, between = () => {}) {
  const encoder = new ZstdEncoder(options);
  const pieces = [];
  for (let at = 0, length = 1; at < data.length; at += length, length *= 4) {
    pieces.push(encoder.push(data.subarray(at, at + length)), encoder.flush());
    between();
  }
  return concat([...pieces, encoder.finish()]);
}

describe.each([
  ["level -3", { level: -3 }],
  ["level 1", { level: 1 }],
  ["level 3", { level: 3 }],
  ["level 5", { level: 5 }],
  ["level 12", { level: 12 }],
  ["long range", { level: 5, dictionary: data.map((byte, index) => (index % 700 ? byte : 7)) }],
])("%s", (_, options) => {
  test("gives the same bytes as WebAssembly and as JavaScript", () => {
    useWebAssembly(true);
    const expected = zstdCompress(data, options);
    useWebAssembly(false);
    expect(sameBytes(zstdCompress(data, options), expected)).toBe(true);
  });

  test("reads nothing that was left in the workspace, however often it is displaced", () => {
    const expected = flushed(options);
    checkFrame(expected, data, options.dictionary);
    for (const byte of [1, 0xff]) {
      const soil = () => kernel.borrow().bytes.fill(byte, 0, 0x400000);
      soil();
      expect(sameBytes(flushed(options, soil), expected)).toBe(true);
    }
  });
});

test("needs no WeakRef", () => {
  vi.stubGlobal("WeakRef", undefined);
  const dictionary = logLines(2, 3000);
  checkFrame(zstdCompress(data.subarray(0, 200), { dictionary }), data.subarray(0, 200), dictionary);
});

test("5,000 open streams keep apart, in memory that follows their input", () => {
  const before = process.memoryUsage().arrayBuffers;
  const message = (index) => utf8(`stream ${index} says: ${index * 7919}, and says it again`);
  const encoders = Array.from({ length: 5000 }, () => new ZstdEncoder({ checksum: false }));
  const heads = encoders.map((encoder, index) => concat([encoder.push(message(index)), encoder.flush()]));
  expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(5000 * 100_000);
  for (const [index, encoder] of encoders.entries()) {
    const tail = encoder.finish(message(index));
    const output = libzstdDecompress(concat([heads[index], tail]), { capacity: 200 });
    if (tail.length > 16 || !sameBytes(output, concat([message(index), message(index)]))) {
      throw new Error(`stream ${index} has lost its history`);
    }
  }
});
