import { inflateRawSync } from "node:zlib";
import { HuffmanCode, LsbReader, LsbWriter, MsbReader, OverflowError } from "bitloom";
import { makeDynamicHeader, readDeflateBlockHeader, readDynamicHeader, writeDynamicHeader } from "bitloom/deflate";
import { deflateSync } from "fflate";
import { describe, expect, test } from "vitest";
import { DynamicHeaderPlan } from "../../../src/formats/deflate/encode/dynamic-header-plan.js";
import { Draw } from "../../../src/testing/streams/draw.js";
import { drawCompleteCode } from "../../../src/testing/streams/parts.js";
import { seededRandom, textLikeBytes } from "../../../support/random.js";
import { fromHex, refusal, toHex } from "../../support/bytes.js";

/** An array of lengths from those that are not 0. */
const sparse = (lengths) => Array.from(Object.assign([], lengths), (length) => length ?? 0);

const bitsOf = (bytes, start, count) => {
  const reader = new LsbReader(bytes);
  reader.skip(start);
  return reader.readBigBits(count);
};

/** "a" has 1 bit, end-of-block and length 4 have 2, and distance 1 is the only one. */
const sample = () => makeDynamicHeader(sparse({ 97: 1, 256: 2, 258: 2 }), [1]);

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9])("a header of fflate's level %i is written again with the same bits", (level) => {
  const stream = deflateSync(textLikeBytes(seededRandom(level), 3000 * level), { level });
  const reader = new LsbReader(stream);
  expect(readDeflateBlockHeader(reader).type).toBe("dynamic");
  const writer = new LsbWriter();
  writeDynamicHeader(writer, readDynamicHeader(reader));
  expect(writer.bitPosition).toBe(reader.bitPosition - 3);
  expect(bitsOf(writer.finish(), 0, writer.bitPosition)).toBe(bitsOf(stream, 3, writer.bitPosition));
});

test("a run that crosses from one code to the other is read, and written as it was", () => {
  const stream = fromHex("0dc3370d0000008030ade05f041337");
  const reader = new LsbReader(stream);
  reader.skip(3);
  const header = readDynamicHeader(reader);
  expect([header.literalLengths.length, header.distanceLengths.length, header.codeLengthCount]).toEqual([258, 4, 18]);
  expect(header.runs.at(-1).symbol).toBe(16);
  const writer = new LsbWriter();
  writeDynamicHeader(writer, header);
  expect(bitsOf(writer.finish(), 0, writer.bitPosition)).toBe(bitsOf(stream, 3, reader.bitPosition - 3));
});

test("makeDynamicHeader drops unused symbols at the end, and sends runs", () => {
  const header = sample();
  expect([header.literalLengths.length, header.distanceLengths.length]).toEqual([259, 1]);
  expect(header.runs.map(({ symbol, count }) => `${symbol}x${count}`).join(" ")).toBe(
    "18x97 1x1 18x138 18x20 2x1 0x1 2x1 1x1",
  );
});

test("zlib accepts the header of any complete code, and the plan knows its cost", () => {
  const random = seededRandom(7);
  const plan = new DynamicHeaderPlan();
  for (let round = 0; round < 300; round++) {
    const draw = new Draw(() => random(2 ** 30) / 2 ** 30);
    const literals = Uint8Array.from(drawCompleteCode(draw, [256], 286, 15));
    const distances = Uint8Array.from(drawCompleteCode(draw, [], 30, 15));
    const writer = new LsbWriter();
    writer.writeBits(0b101, 3);
    writeDynamicHeader(writer, makeDynamicHeader(literals, distances));
    expect(plan.plan(literals, distances)).toBe(writer.bitPosition - 3);
    HuffmanCode.fromLengths(literals).write(writer, 256);
    const stream = writer.finish();
    expect(inflateRawSync(stream).length).toBe(0);
    const reader = new LsbReader(stream);
    reader.skip(3);
    expect(readDynamicHeader(reader)).toEqual(makeDynamicHeader(literals, distances));
  }
});

test("a header that is cut anywhere is truncated, and the reader stays where it was", () => {
  const writer = new LsbWriter();
  writeDynamicHeader(writer, sample());
  for (let bitLength = 0; bitLength < writer.bitPosition; bitLength++) {
    const reader = new LsbReader(writer.finish(), { bitLength });
    expect(refusal(() => readDynamicHeader(reader)).code).toBe("truncated");
    expect(reader.bitPosition).toBe(0);
  }
});

test("a header that does not fit leaves nothing behind", () => {
  const writer = new LsbWriter({ buffer: new Uint8Array(8) });
  writer.writeBits(5, 3);
  expect(() => writeDynamicHeader(writer, sample())).toThrow(OverflowError);
  expect(toHex(writer.finish())).toBe("05");
});

describe("a caller's mistake", () => {
  test.each([
    [sparse({ 0: 1, 1: 1, 256: 1 }), [], /literal\/length code is over-subscribed: .* 150%/],
    [sparse({ 0: 2, 256: 2 }), [], /literal\/length code is incomplete: .* 50%/],
    [[1, 1], [], /end-of-block/],
    [sparse({ 0: 1, 256: 1 }), [2], /distance code/],
    [sparse({ 0: 16, 256: 1 }), [], /literalLengths\[0\] must be an integer from 0 to 15/],
    [sparse({ 256: 1, 286: 1 }), [], /literalLengths.length/],
  ])("in code lengths %#", (literals, distances, message) => {
    expect(() => makeDynamicHeader(literals, distances)).toThrow(RangeError);
    expect(() => makeDynamicHeader(literals, distances)).toThrow(message);
  });

  test.each([
    [(header) => header.runs.pop(), /the sum of the counts/],
    [(header) => header.runs.push({ symbol: 5, count: 1 }), /gives a codeword/],
    [(header) => Object.assign(header.runs[0], { count: 139 }), /runs\[0\].count/],
    [(header) => header.literalLengths.fill(3, 97, 98), /literalLengths\[97\] must be 1/],
    [(header) => Object.assign(header, { codeLengthCount: 4 }), /codeLengthCount/],
    [(header) => header.codeLengthLengths.fill(1, 0, 3), /code length code/],
  ])("in a header %#", (spoil, message) => {
    const header = sample();
    spoil(header);
    const writer = new LsbWriter();
    expect(() => writeDynamicHeader(writer, header)).toThrow(RangeError);
    expect(() => writeDynamicHeader(writer, header)).toThrow(message);
    expect(writer.bitPosition).toBe(0);
  });

  test("of the wrong bit order", () => {
    expect(() => readDynamicHeader(new MsbReader(new Uint8Array(9)))).toThrow(/reader must be an LsbReader/);
  });
});
