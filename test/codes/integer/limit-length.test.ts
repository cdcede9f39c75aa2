import { atomic, LsbReader, limitLength, MsbReader, readAll, readRun, StuffedReader, unary } from "bitloom";
import * as m from "bitloom/message";
import { describe, expect, test } from "vitest";
import { fromHex, refusal } from "../../support/bytes.js";

const limited = limitLength(unary, 10);
const reading = (read) => atomic({ read, write() {}, bitLength: () => 0 });

describe.each([MsbReader, LsbReader, StuffedReader])("$name", (Reader) => {
  test.each(["throw", "flag"])("zeros are too long once there are ten, under overflow: %s", (overflow) => {
    for (const bitLength of [10, 11, 16, 70, 80_000]) {
      const reader = new Reader(new Uint8Array(10_001), { overflow, bitLength: bitLength + 3 });
      reader.skip(3);
      expect(refusal(() => limited.read(reader))).toMatchObject({ code: "codeword-too-long", bitOffset: 3 });
      expect([reader.bitPosition, reader.overflowed]).toEqual([3, false]);
      reader.skip(bitLength);
    }
  });

  test("fewer are a cut codeword", () => {
    expect(refusal(() => limited.read(new Reader(new Uint8Array(2), { bitLength: 9 }))).code).toBe("truncated");
    const reader = new Reader(new Uint8Array(2), { bitLength: 9, overflow: "flag" });
    expect([limited.read(reader), reader.overflowed]).toEqual([0, true]);
  });

  test("any code is stopped at the limit", () => {
    let reads = 0;
    const endless = reading((reader) => {
      while (reader.readBit() === 0) reads++;
    });
    for (const code of [endless, reading((reader) => readRun(reader, 0))]) {
      expect(refusal(() => limitLength(code, 10).read(new Reader(new Uint8Array(999)))).code).toBe("codeword-too-long");
    }
    expect(reads).toBeLessThanOrEqual(11);
  });
});

test("the limit that comes first is reported, and a code may look past its own", () => {
  for (const code of [limitLength(limited, 20), limitLength(limitLength(unary, 20), 10)]) {
    expect(refusal(() => code.read(new MsbReader(new Uint8Array(99)))).message).toContain("longer than 10 bits");
  }
  const peeking = reading((reader) => [reader.readBits(4), reader.peekBits(12), reader.bitsLeft]);
  expect(limitLength(peeking, 4).read(new MsbReader(fromHex("12 34")))).toEqual([1, 0x234, 12]);
});

test("after a flagged overflow, readAll gives each slot an object of its own", () => {
  const reader = new MsbReader(fromHex("01"), { overflow: "flag" });
  const slots = readAll(reader, m.struct({ id: m.uint(8) }), new Array(3));
  expect([slots, new Set(slots).size, reader.bitPosition]).toEqual([[{ id: 0 }, { id: 0 }, { id: 0 }], 3, 0]);
});
