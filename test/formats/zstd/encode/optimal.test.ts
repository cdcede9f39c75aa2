import { ZstdEncoder, zstdCompress } from "bitloom/zstd";
import { describe, expect, test } from "vitest";
import { kernel } from "../../../../src/codes/lz/optimal/parser.compiled.js";
import { libzstdCompress } from "../../../../support/peers/libzstd.js";
import { seededRandom } from "../../../../support/random.js";
import { logLines, SHAPES } from "../../../../support/shapes.js";
import { concat, sameBytes, utf8 } from "../../../support/bytes.js";
import { checkFrame, frameHeader } from "../../../support/zstd-frames.js";

const log = logLines(1, 30_000);
const noise = SHAPES["random bytes"](300_000);

function sizeAt(level, data, options = {}) {
  const frame = zstdCompress(data, { level, checksum: false, ...options });
  checkFrame(frame, data, options.dictionary);
  return frame.length;
}

describe("the top levels", () => {
  test("gain on those below, and on libzstd", () => {
    const sizes = [12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22].map((level) => sizeAt(level, log));
    expect(Math.max(...sizes.slice(1))).toBeLessThan(sizes[0]);
    expect(sizes[7]).toBeLessThan(Math.min(sizes[1], libzstdCompress(log, 19).length));
  });

  test.each(Object.keys(SHAPES))("take %s, at any length", (shape) => {
    for (const length of [0, 1, 3, 4, 9, 1025, 17_000]) {
      const data = SHAPES[shape](length);
      expect(sizeAt(19, data)).toBeLessThan(1.05 * libzstdCompress(data, 19).length + 30);
    }
  });

  test("end a block where the data changes its kind", () => {
    const data = concat([log.subarray(0, 20_000), noise.subarray(0, 20_000), SHAPES.text(20_000)]);
    const raw = checkFrame(zstdCompress(data, { level: 16 }), data).filter(({ literals }) => literals === "raw");
    expect(raw.map(({ literalCount }) => Math.round(literalCount / 1000))).toEqual([20]);
  });

  test("have libzstd's windows above 19", () => {
    const windowOf = (level) => {
      const encoder = new ZstdEncoder({ level });
      return frameHeader(concat([encoder.push(log.subarray(0, 9)), encoder.flush()])).windowSize;
    };
    expect([19, 20, 21, 22].map(windowOf)).toEqual([2 ** 23, 2 ** 25, 2 ** 26, 2 ** 27]);
  });

  test("slide their window in a stream, whatever the workspace held and whoever used it in between", () => {
    const data = logLines(2, 60_000);
    const streamed = (between) => {
      const encoder = new ZstdEncoder({ level: 17, windowBits: 10 });
      const pieces = [];
      for (let at = 0; at < data.length; at += 15_000) {
        between();
        pieces.push(encoder.push(data.subarray(at, at + 15_000)), encoder.flush());
      }
      return concat([...pieces, encoder.finish()]);
    };
    const frame = streamed(() => {});
    checkFrame(frame, data);
    expect(frame.length).toBeLessThan(zstdCompress(data, { level: 9, windowBits: 10 }).length);
    expect(
      sameBytes(
        streamed(() => kernel.borrow().bytes.fill(0xa5, 0, 0x100000)),
        frame,
      ),
    ).toBe(true);
  });

  test("give a message the same bytes when its dictionary's index is reused", () => {
    const message = logLines(3, 400);
    const [first, second] = [0, 1].map(() => zstdCompress(message, { level: 19, dictionary: log }));
    checkFrame(first, message, log);
    expect(second).toEqual(first);
    expect(first.length).toBeLessThan(0.6 * zstdCompress(message, { level: 19 }).length);
  });

  test("find an old version that lies beyond their tree", () => {
    const dictionary = concat([noise, new Uint8Array(2 ** 22)]);
    expect(sizeAt(13, noise.with(100_000, 0), { dictionary })).toBeLessThan(80);
  });

  test("go from one long match to the next without a run of literals", () => {
    const random = seededRandom(1);
    const line = (_, row) => `2026-01-01,sensor-${row % 8},ok,0,0,0,0,0,0,0,0,0,0,${row % 97 ? 0 : 1}\n`;
    const dictionary = utf8(Array.from({ length: 3000 }, line).join(""));
    const cuts = Array.from({ length: 40 }, (_, index) => 3000 * index + random(2000));
    const data = concat(cuts.map((cut, index) => dictionary.subarray(cut + random(12), cuts[index + 1])));
    for (const level of [13, 19]) {
      const blocks = checkFrame(zstdCompress(data, { level, dictionary }), data, dictionary);
      expect(blocks.reduce((sum, { literalCount }) => sum + literalCount, 0)).toBeLessThan(40);
    }
  });
});
