import {
  attempt,
  expGolomb,
  OverflowError,
  onlyMarkerLeft,
  patchBits,
  readAll,
  StuffedReader,
  StuffedWriter,
  subReader,
  toBitString,
  writeAll,
} from "bitloom";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { concat, fromHex, refusal, toHex } from "../support/bytes.js";
import { byteStuffedStreams, forwardStreams } from "./model.js";

const jpeg = { stuffing: "jpeg" };
const h264 = { stuffing: "h264" };

test.each([
  ["jpeg", "FF", "FF 00"],
  ["jpeg", "12 FF FF 00 34", "12 FF 00 FF 00 00 34"],
  ["h264", "00 00 01", "00 00 03 01"],
  ["h264", "00 00 03 00 00 04 FF", "00 00 03 03 00 00 04 FF"],
  ["h264", "00 00 00 00 00 80", "00 00 03 00 00 03 00 80"],
  ["h264", "80 00 00 00 00", "80 00 00 03 00 00 03"],
])("%s stores %s as %s", (stuffing, data, stored) => {
  const { length } = fromHex(data);
  const writer = new StuffedWriter({ stuffing, buffer: new Uint8Array(fromHex(stored).length) });
  writer.writeBytes(fromHex(data));
  expect([toHex(writer.finish()), writer.bitPosition]).toEqual([stored, length * 8]);
  const reader = new StuffedReader(fromHex(stored), { stuffing });
  expect([reader.bitsLeft, toHex(reader.readBytes(length))]).toEqual([length * 8, data]);
  expect(reader.bytePosition).toBe(fromHex(stored).length);
  reader.expectEnd();
  const short = new StuffedWriter({ stuffing, buffer: new Uint8Array(fromHex(stored).length - 1) });
  expect(() => short.writeBytes(fromHex(data))).toThrow(OverflowError);
  expect(short.finish().length).toBe(0);
});

describe.each([forwardStreams[2], ...byteStuffedStreams])("$name", ({ Writer, Reader, pack }) => {
  const byte = fc.constantFrom(0, 0, 0, 0, 1, 3, 4, 0x80, 0xff, 0xff);
  const bitsOf = (bytes) => bytes.flatMap((each) => [...each.toString(2).padStart(8, "0")].map((bit) => [+bit, 1]));

  test("bytes that are all stuffing can be cut, patched and flushed at any bit", () => {
    fc.assert(
      fc.property(fc.array(byte, { minLength: 1 }), fc.nat(), fc.nat(), fc.nat(), (bytes, one, two, three) => {
        const bits = bitsOf(bytes);
        const [flushAt, patchAt, cutAt] = [one, two, three].map((pick) => pick % bits.length).sort((a, b) => a - b);
        const writer = new Writer({ initialCapacity: 0 });
        const parts = [];
        for (const [index, [bit]] of bits.entries()) {
          if (index === flushAt) writer.flush((part) => parts.push(part));
          writer.writeBit(bit);
        }
        bits[patchAt] = [1 - bits[patchAt][0], 1];
        patchBits(writer, patchAt, ...bits[patchAt]);
        expect(concat([...parts, writer.finish()])).toEqual(pack(bits));
        expect(
          bits
            .map(([bit]) => bit)
            .join("")
            .endsWith(toBitString(writer)),
        ).toBe(true);
        writer.truncate(cutAt);
        expect(concat([...parts, writer.finish()])).toEqual(pack(bits.slice(0, cutAt)));
      }),
      { numRuns: 300 },
    );
  });

  test("long streams of codewords and arrays come back", () => {
    const values = Uint32Array.from({ length: 6000 }, (_, index) => [0, 0, 2 ** (index % 32) - 1][index % 3]);
    const writer = new Writer();
    writeAll(writer, expGolomb(), values);
    writer.writeArray(values, 31);
    writer.align("marker");
    const reader = new Reader(writer.finish());
    expect(readAll(reader, expGolomb(), new Uint32Array(6000))).toEqual(values);
    expect(reader.readArray(new Uint32Array(6000), 31)).toEqual(values);
    expect(onlyMarkerLeft(reader)).toBe(true);
  });
});

describe("JPEG's markers", () => {
  test("a marker is written after padding of ones, and seals what came before", () => {
    const writer = new StuffedWriter(jpeg);
    writer.writeBits(0, 2);
    writer.writeMarker(0xd0);
    writer.writeBits(1, 1);
    writer.writeMarker(0xd1);
    writer.writeMarker(0xd9);
    expect([toHex(writer.finish()), writer.bitPosition]).toEqual(["3F FF D0 FF 00 FF D1 FF D9", 16]);
    expect(attempt(writer, () => writer.writeBits(0xffff, 16) ?? false)).toBe(false);
    expect(writer.bytePosition).toBe(9);
    expect(() => writer.truncate(15)).toThrow(RangeError);
    expect(() => attempt(writer, () => writer.writeMarker(0xd0))).toThrow(TypeError);
    for (const code of [0, 0xff, 0xffd0]) expect(() => writer.writeMarker(code)).toThrow(RangeError);
    expect(() => new StuffedWriter(h264).writeMarker(0xd0)).toThrow('stuffing must be one of "jpeg", got "h264"');
  });

  test("a marker that does not fit leaves no padding", () => {
    const writer = new StuffedWriter({ ...jpeg, buffer: new Uint8Array(3) });
    writer.writeBit(1);
    expect(() => writer.writeMarker(0xd0)).toThrow(OverflowError);
    patchBits(writer, 0, 0, 1);
    writer.writeMarker(0xd0);
    expect(toHex(writer.finish())).toBe("7F FF D0");
  });

  test("reading stops at a marker, and goes on after it", () => {
    const reader = new StuffedReader(fromHex("FF 00 3F FF FF FF D0 12 FF D9 34"), jpeg);
    for (let round = 0; round < 2; round++) {
      expect([reader.bitsLeft, reader.nextMarker, reader.peekBits(24)]).toEqual([16, 0xd0, 0xff3f00]);
      expect(refusal(() => reader.readMarker())).toMatchObject({ code: "trailing-data", bitOffset: 0 });
      reader.skip(10);
      expect(refusal(() => reader.readBits(7))).toMatchObject({ code: "unexpected-marker", bitOffset: 18 });
      expect([reader.readMarker(), reader.bitPosition, reader.bytePosition]).toEqual([0xd0, 16, 7]);
      expect(() => reader.seek(15)).toThrow(RangeError);
      const part = subReader(reader, 8);
      reader.expectEnd();
      expect([reader.bytePosition, reader.readMarker(), reader.nextMarker]).toEqual([8, 0xd9, undefined]);
      reader.reset();
      part.reset();
      expect([part.bytePosition, part.readBits(8)]).toEqual([7, 0x12]);
    }
  });

  test("under the flag a marker is an overflow", () => {
    const reader = new StuffedReader(fromHex("12 FF D0 34"), { ...jpeg, overflow: "flag" });
    expect([reader.readBits(9), reader.overflowed, reader.readMarker()]).toEqual([0, true, 0]);
    reader.seek(8);
    expect([reader.readMarker(), reader.readBits(8)]).toEqual([0xd0, 0x34]);
  });

  test("an FF at the end of a chunk waits for the byte that says what it is", () => {
    const reader = new StuffedReader(fromHex("FF"), jpeg);
    for (const read of [() => reader.readBit(), () => reader.readMarker(), () => reader.expectEnd()]) {
      expect(refusal(read).code).toBe("truncated");
    }
    reader.append(fromHex("00 FF"));
    expect(reader.readBits(8)).toBe(255);
    reader.append(fromHex("FF"));
    expect(refusal(() => reader.readMarker()).code).toBe("truncated");
    reader.append(fromHex("D3 FF FF"));
    expect(reader.readMarker()).toBe(0xd3);
    reader.append(fromHex("00"));
    expect(refusal(() => reader.readBit())).toMatchObject({ code: "bad-stuffing", bitOffset: 56 });
  });
});

test.each([
  ["41 00 00 00", 3],
  ["41 00 00 01", 3],
  ["41 00 00 02", 3],
  ["41 00 00 03 04", 4],
])("a NAL unit cannot hold %s", (stored, at) => {
  const reader = new StuffedReader(fromHex(stored), { ...h264, overflow: "flag" });
  expect(reader.readBits(24)).toBe(0x410000);
  for (const read of [() => reader.readBit(), () => reader.expectEnd()]) {
    expect(refusal(read)).toMatchObject({ code: "bad-stuffing", bitOffset: at * 8 });
  }
});

test("H.264's padding counts data bits", () => {
  const writer = new StuffedWriter(h264);
  writer.writeBits(0, 23);
  expect([writer.align("marker", 32), toHex(writer.finish())]).toEqual([9, "00 00 03 01 00"]);
});

test("an unknown stuffing is refused", () => {
  expect(() => new StuffedWriter({ stuffing: "mpeg" })).toThrow(RangeError);
  expect(() => new StuffedReader(fromHex("00"), { stuffing: "mpeg" })).toThrow(RangeError);
});
