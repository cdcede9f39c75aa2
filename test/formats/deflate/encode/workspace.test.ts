import { inflateRawSync } from "node:zlib";
import { useWebAssembly } from "bitloom";
import { DeflateEncoder, deflate } from "bitloom/deflate";
import { afterEach, describe, expect, test, vi } from "vitest";
import { kernel } from "../../../../src/formats/deflate/encode/encode.compiled.js";
import { triesWebAssembly } from "../../../../src/machine/webassembly.js";
import { SHAPES } from "../../../../support/shapes.js";
import { concat, sameBytes, utf8 } from "../../../support/bytes.js";

const usualForm = triesWebAssembly();
afterEach(() => {
  useWebAssembly(usualForm);
  vi.unstubAllGlobals();
});

const mixed = (length) => concat(Object.values(SHAPES).map((shape) => shape(length)));

/** Sends `data` with a flush after each of ever longer pieces, and calls `between` after each. */
function flushed(data, level, between = () => {}) {
  const encoder = new DeflateEncoder({ level });
  const pieces = [];
  for (let at = 0, length = 1; at < data.length; at += length, length *= 3) {
    pieces.push(encoder.push(data.subarray(at, at + length)), encoder.flush());
    between();
  }
  return concat([...pieces, encoder.finish()]);
}

describe.each([1, 6, 10])("level %i", (level) => {
  const data = mixed(level < 10 ? 12_000 : 1500);

  test("gives the same bytes as WebAssembly and as JavaScript", () => {
    useWebAssembly(true);
    const expected = deflate(data, { level });
    useWebAssembly(false);
    expect(sameBytes(deflate(data, { level }), expected)).toBe(true);
  });

  test("reads nothing that was left in the workspace, however often it is displaced", () => {
    const expected = flushed(data, level);
    expect(sameBytes(inflateRawSync(expected), data)).toBe(true);
    for (const byte of [1, 0xff]) {
      const soil = () => kernel.borrow().bytes.fill(byte);
      soil();
      expect(sameBytes(flushed(data, level, soil), expected)).toBe(true);
    }
  });

  test("keeps its history while its tables grow", () => {
    const noise = SHAPES["random bytes"](250);
    const encoder = new DeflateEncoder({ level });
    for (const piece of [noise, new Uint8Array(2000), new Uint8Array(20_000)]) {
      encoder.push(piece);
      encoder.flush();
    }
    expect(encoder.finish(noise).length).toBeLessThan(10);
  });

  test("needs no WeakRef", () => {
    vi.stubGlobal("WeakRef", undefined);
    expect(inflateRawSync(deflate(utf8("ab".repeat(9)), { level })).toString()).toBe("ab".repeat(9));
  });
});

test("5,000 open streams keep apart, in memory that follows their input", () => {
  const before = process.memoryUsage().arrayBuffers;
  const message = (index) => utf8(`stream ${index} says: ${index * 7919}, and says it again`);
  const encoders = Array.from({ length: 5000 }, () => new DeflateEncoder());
  const heads = encoders.map((encoder, index) => concat([encoder.push(message(index)), encoder.flush()]));
  expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(5000 * 100_000);
  for (const [index, encoder] of encoders.entries()) {
    const tail = encoder.finish(message(index));
    const expected = concat([message(index), message(index)]);
    if (tail.length > 6 || !sameBytes(inflateRawSync(concat([heads[index], tail])), expected)) {
      throw new Error(`stream ${index} has lost its history`);
    }
  }
});
