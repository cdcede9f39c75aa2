import { OverflowError, patchBits, StuffedReader, StuffedWriter } from "bitloom";
import { expect, test } from "vitest";
import { fromHex, refusal, toHex } from "../support/bytes.js";
import { written } from "./model.js";

test.each([
  [7, "FE"],
  [8, "FF 00"],
  [15, "FF 7F"],
  [16, "FF 7F 80"],
  [23, "FF 7F FF 00"],
])("%i ones finish as %s", (count, bytes) => {
  const writer = written(StuffedWriter, [[2 ** count - 1, count]]);
  expect([toHex(writer.finish()), writer.bitPosition]).toEqual([bytes, count]);
  const reader = new StuffedReader(fromHex(`${bytes} FF 91`));
  expect(reader.readBits(count)).toBe(2 ** count - 1);
  reader.align("zeros");
  expect(reader.bytePosition).toBe(fromHex(bytes).length);
});

test.each(["throw", "flag"])("a set top bit after FF is refused under overflow: %s", (overflow) => {
  const reader = new StuffedReader(fromHex("FF 80"), { overflow });
  expect([reader.bitsLeft, reader.readBits(8)]).toEqual([8, 255]);
  for (const read of [() => reader.readBit(), () => reader.align(), () => reader.expectEnd()]) {
    expect(refusal(read)).toMatchObject({ code: "bad-stuffing", bitOffset: 8 });
  }
});

test("a stream that ends in FF lacks its closing byte", () => {
  const reader = new StuffedReader(fromHex("FF"));
  reader.skip(8);
  expect(refusal(() => reader.align()).code).toBe("truncated");
  expect(refusal(() => reader.expectEnd()).code).toBe("truncated");
});

test("bitOffset counts the stuffed bits that bitPosition leaves out", () => {
  const reader = new StuffedReader(fromHex("FF 7F FF 00"));
  reader.skip(24);
  expect([reader.bitPosition, reader.bitOffset, reader.bitsLeft]).toEqual([24, 26, 6]);
});

test("padding with ones never ends in FF", () => {
  const writer = written(StuffedWriter, [[1, 1]]);
  expect([writer.align("ones"), toHex(writer.finish())]).toEqual([14, "FF 7F"]);
  writer.reset();
  writer.writeBits(0, 8);
  expect([writer.align("ones", 32), toHex(writer.finish())]).toEqual([23, "00 FF 7F FE"]);
  expect(() => writer.align("zeros", 4)).toThrow(RangeError);
});

test("an FF in the last byte of a fixed buffer overflows it", () => {
  const writer = written(StuffedWriter, [[0x0f, 12]], { buffer: new Uint8Array(2) });
  expect(() => writer.writeBits(15, 4)).toThrow(OverflowError);
  expect(() => writer.align("ones")).toThrow(OverflowError);
  writer.writeBits(14, 4);
  expect(() => patchBits(writer, 15, 1, 1)).toThrow(OverflowError);
  expect(toHex(writer.finish())).toBe("00 FE");
});
