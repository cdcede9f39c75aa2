import { BackwardReader, BackwardWriter, OverflowError } from "bitloom";
import { expect, test } from "vitest";
import { fromHex, refusal, toHex } from "../support/bytes.js";
import { written } from "./model.js";

const pair = {
  write(writer, [first, second]) {
    writer.writeBits(first, 3);
    writer.writeBits(second, 10);
  },
  read: (reader) => [reader.readBits(3), reader.readBits(10)],
};

test("the closing bit follows the last field", () => {
  expect(toHex(new BackwardWriter().finish())).toBe("01");
  expect(toHex(written(BackwardWriter, [[5, 3]]).finish())).toBe("0D");
  expect(toHex(written(BackwardWriter, [[0xab, 8]]).finish())).toBe("AB 01");
});

test("a stream without a closing bit is refused", () => {
  expect(refusal(() => new BackwardReader(new Uint8Array(0))).code).toBe("truncated");
  expect(refusal(() => new BackwardReader(fromHex("FF 00")))).toMatchObject({ code: "no-closing-bit", bitOffset: 8 });
  expect(() => new BackwardWriter({ buffer: new Uint8Array(0) })).toThrow(RangeError);
});

test("expectEnd wants the stream consumed exactly", () => {
  const reader = new BackwardReader(fromHex("0D"), { overflow: "flag" });
  reader.readBits(2);
  expect(refusal(() => reader.expectEnd())).toMatchObject({ code: "trailing-data", bitOffset: 1 });
  reader.readBits(1);
  reader.expectEnd();
  reader.readBits(1);
  expect(refusal(() => reader.expectEnd()).code).toBe("truncated");
});

test("push keeps a codeword's fields in their order", () => {
  const writer = new BackwardWriter();
  writer.push(pair, [5, 0x201]);
  expect(toHex(writer.finish())).toBe("01 36");
  writer.push(pair, [1, 2]);
  const reader = new BackwardReader(writer.finish());
  expect([...pair.read(reader), ...pair.read(reader)]).toEqual([1, 2, 5, 0x201]);
});

test("a push that fails leaves nothing, and a fixed buffer keeps room for the closing bit", () => {
  const writer = written(BackwardWriter, [[0, 3]], { buffer: new Uint8Array(2) });
  expect(() => writer.push(pair, [1, 1024])).toThrow(RangeError);
  expect(() => writer.push(pair, [1, 2])).toThrow(OverflowError);
  expect([writer.bitsLeft, toHex(writer.finish())]).toEqual([12, "08"]);
});
