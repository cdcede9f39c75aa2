import { ZstdEncoder, zstdCompress } from "bitloom/zstd";
import { describe, expect, test } from "vitest";
import { dataKinds } from "../../../../support/data-kinds.js";
import { libzstdCompress } from "../../../../support/peers/libzstd.js";
import { logLines, SHAPES } from "../../../../support/shapes.js";
import { concat, utf8 } from "../../../support/bytes.js";
import { checkFrame, frameHeader } from "../../../support/zstd-frames.js";

const MIB = 2 ** 20;
const noise = SHAPES["random bytes"](2 * MIB);

function windowOf(options) {
  const encoder = new ZstdEncoder(options);
  return frameHeader(concat([encoder.push(utf8("a")), encoder.flush()])).windowSize;
}

describe("levels", () => {
  const data = logLines(1, 40_000);

  test("0 is the default", () => {
    expect(zstdCompress(data, { level: 0 })).toEqual(zstdCompress(data, { level: 3 }));
  });

  test("those below 0 leave the literals raw, and give up ever more size", () => {
    const sizes = [1, -1, -10, -50, -131072].map((level) => {
      const frame = zstdCompress(data, { level });
      const isCoded = checkFrame(frame, data).some(({ literals }) => literals === "compressed");
      expect(isCoded).toBe(level > 0);
      return frame.length;
    });
    expect(sizes).toEqual([...new Set(sizes)].sort((a, b) => a - b));
  });

  test("keep to HTTP's window up to 19", () => {
    for (let level = -1; level <= 19; level++) expect(windowOf({ level })).toBeLessThanOrEqual(8 * MIB);
    expect(windowOf({ windowBits: 27 })).toBe(128 * MIB);
  });

  test.each(dataKinds(["sparse floats", "sensor table", "64-bit times"]))("3 loses no size on $name", ({ bytes }) => {
    expect(zstdCompress(bytes).length).toBeLessThan(1.01 * libzstdCompress(bytes, 3).length);
  });

  test("1 finds the repeats of numbers that share fewer bytes than it hashes", () => {
    const times = new Uint8Array(Float64Array.from({ length: 40_000 }, (_, index) => 1.7e12 + 1001 * index).buffer);
    expect(zstdCompress(times, { level: 1 }).length).toBeLessThan(0.4 * times.length);
  });
});

describe("long range", () => {
  test.each([-1, 1, 3, 9])("level %i finds an old version that its own tables could not hold", (level) => {
    const dictionary = noise.subarray(0, MIB);
    const data = dictionary.slice();
    for (let at = 100_000; at < MIB; at += 200_000) data.fill(0, at, at + 4);
    const frame = zstdCompress(data, { level, dictionary });
    checkFrame(frame, data, dictionary);
    expect(frame.length).toBeLessThan(160);
  });

  test("a window beyond the level's own is used, also by a stream", () => {
    const data = concat([noise, noise.subarray(0, 300_000)]);
    const encoder = new ZstdEncoder({ level: 1, windowBits: 22 });
    const frame = concat([encoder.push(data), encoder.finish()]);
    checkFrame(frame, data);
    expect(frame.length).toBeLessThan(noise.length + 200);
    expect(zstdCompress(data, { level: 1 }).length).toBeGreaterThan(data.length);
  });

  test("leaves data that repeats itself everywhere to the level's own finder", () => {
    const data = SHAPES["Fibonacci word"](600_000);
    const alone = zstdCompress(data).length;
    expect(zstdCompress(data, { dictionary: noise.subarray(0, 140_000) }).length).toBeLessThan(1.5 * alone);
  });

  test("only a dictionary above 4 MiB takes the default window past HTTP's", () => {
    const contentSize = 100 * MIB;
    expect(windowOf({ contentSize, dictionary: new Uint8Array(4 * MIB) })).toBe(8 * MIB);
    expect(windowOf({ dictionary: new Uint8Array(4 * MIB + 1) })).toBe(16 * MIB);
  });
});
