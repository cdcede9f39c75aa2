import { atomic, DecodeError, OverflowError } from "bitloom";
import { checkCodeLaws, LawError } from "bitloom/testing";
import fc from "fast-check";
import { expect, test } from "vitest";

const values = fc.nat(0xffff);

const twoBytes = {
  write(writer, value) {
    writer.writeBits(value >> 8, 8);
    writer.writeBits(value & 0xff, 8);
  },
  read: (reader) => reader.readBits(8) * 256 + reader.readBits(8),
  bitLength: () => 16,
};
const sound = atomic(twoBytes);

function failure(code, cases = values, options = {}) {
  try {
    checkCodeLaws(code, cases, options);
  } catch (error) {
    if (error instanceof LawError) return error;
    throw error;
  }
  throw new Error("the broken code passed");
}

test("a sound code passes, as does one of no bits", () => {
  expect(() => checkCodeLaws(sound, values)).not.toThrow();
  expect(() => checkCodeLaws({ write() {}, read: () => 7, bitLength: () => 0 }, fc.constant(7))).not.toThrow();
});

const rethrowAs = (ErrorClass, replacement, action) => {
  try {
    return action();
  } catch (error) {
    if (error instanceof ErrorClass) return replacement();
    throw error;
  }
};

test.each([
  ["round-trip", "loses the top bit", { read: (reader) => sound.read(reader) & 0x7fff }],
  ["round-trip", "assumes the high bit comes first", { read: (reader) => reader.readBits(16) }],
  ["round-trip", "fails at one alignment", { read: (reader) => +(reader.bitPosition % 8 === 6) + sound.read(reader) }],
  ["round-trip", "does not move on", { write: (w, v) => w.writeBits(v, 16), read: (reader) => reader.peekBits(16) }],
  ["round-trip", "needs spare bits", { read: (reader) => (reader.bitsLeft > 16 ? sound.read(reader) : 0) }],
  ["bit-length", "miscounts large values", { bitLength: (value) => (value > 60000 ? 17 : 16) }],
  ["cut-refused", "makes up missing bits", { read: (reader) => (reader.bitsLeft < 16 ? 0 : sound.read(reader)) }],
  [
    "cut-refused",
    "throws the wrong class",
    { read: (reader) => (reader.bitsLeft < 16 ? reader.readBits(-1) : sound.read(reader)) },
  ],
  ["whole-or-nothing", "keeps half a read", { read: twoBytes.read }],
  ["whole-or-nothing", "keeps half a write", { write: twoBytes.write }],
  [
    "whole-or-nothing",
    "swallows an overflow",
    { write: (writer, value) => rethrowAs(OverflowError, Number, () => sound.write(writer, value)) },
  ],
  [
    "overflow-flag",
    "throws under the flag",
    {
      read(reader) {
        if (reader.bitsLeft < 16) throw new DecodeError("truncated", "cut", 0);
        return sound.read(reader);
      },
    },
  ],
  [
    "overflow-flag",
    "clears the flag",
    {
      write(writer, value) {
        sound.write(writer, value);
        writer.truncate(writer.bitPosition);
      },
    },
  ],
])("%s catches a code that %s", (law, _fault, methods) => {
  expect(failure({ ...sound, ...methods }).law).toBe(law);
});

test("overflow-flag stops a code that would loop for ever", () => {
  const naiveUnary = atomic({
    write: (writer, value) => writer.writeBits(writer.order === "lsb" ? 1 << value : 1, value + 1),
    read(reader) {
      let zeros = 0;
      while (reader.readBit() === 0) zeros++;
      return zeros;
    },
    bitLength: (value) => value + 1,
  });
  expect(failure(naiveUnary, fc.nat(9)).message).toMatch(/"overflow-flag".*does not stop/);
});

test("bad-input catches a code that trusts a width from its input", () => {
  const trusting = atomic({
    write(writer, value) {
      writer.writeBits(16, 8);
      writer.writeBits(value, 16);
    },
    read: (reader) => reader.readBits(reader.readBits(8)),
    bitLength: () => 24,
  });
  const error = failure(trusting);
  expect(error.law).toBe("bad-input");
  expect(error.cause).toBeInstanceOf(RangeError);
});

test("a failure has the smallest counterexample and a seed that repeats it", () => {
  const broken = { ...sound, read: (reader) => Math.min(sound.read(reader), 999) };
  const error = failure(broken, values, { seed: 7 });
  expect(error).toMatchObject({ counterexample: 1000, seed: 7 });
  expect(error.message.split("\n")).toEqual([
    'the law "round-trip" is broken: on the msb stream after 0 bits, read gave 999',
    "  expected: read gives the input back, and takes the bits that write gave",
    "  input: 1000",
    "  advice: If the code is lossy, pass equals.",
    "  seed: 7",
  ]);
});

test("a code for one bit order passes on the streams that the caller names, and a failure says so", () => {
  const msbOnly = atomic({
    write: (writer, value) => writer.writeBits(value, 2),
    read: (reader) => 2 * reader.readBit() + reader.readBit(),
    bitLength: () => 2,
  });
  expect(failure(msbOnly, fc.nat(3)).message).toMatch(/on the lsb stream.*pass streams: \["msb"\]/s);
  checkCodeLaws(msbOnly, fc.nat(3), { streams: ["msb", "jpeg2000"] });
  expect(failure(msbOnly, fc.nat(3), { streams: ["lsb"] }).law).toBe("round-trip");
  expect(() => checkCodeLaws(sound, values, { streams: [] })).toThrow(/at least one stream/);
  expect(() => checkCodeLaws(sound, values, { streams: ["big"] })).toThrow(/each name in streams must be one of/);
});

test("a code that validates the zeros of an overflowed reader is told to test the flag first", () => {
  const nonZero = {
    write: (writer, value) => writer.writeBits(value, 8),
    read(reader) {
      const value = reader.readBits(8);
      if (value === 0) throw new DecodeError("value-out-of-range", "zero", 0);
      return value;
    },
    bitLength: () => 8,
  };
  const { message } = failure(nonZero, fc.integer({ min: 1, max: 255 }));
  expect(message).toMatch(/^the law "overflow-flag" is broken: on the msb stream, the code threw DecodeError: zero\n/);
  expect(message).toContain("Test reader.overflowed before validating");
});

test("values are compared by structure, or by the caller's rule", () => {
  const boxed = (unbox) => ({
    ...sound,
    write: (writer, { list }) => sound.write(writer, list[0]),
    read: (reader) => ({ list: unbox(sound.read(reader)) }),
  });
  const boxes = values.map((value) => ({ list: [value] }));
  checkCodeLaws(boxed(Array.of), boxes, { runs: 10 });
  const longer = boxed((value) => [value, 0]);
  expect(failure(longer, boxes).law).toBe("round-trip");
  checkCodeLaws(longer, boxes, { runs: 10, equals: (read, written) => read.list[0] === written.list[0] });
});

test("laws can be skipped, and mistakes in the call are named", () => {
  checkCodeLaws(twoBytes, values, { skip: ["whole-or-nothing", "overflow-flag"] });
  expect(() => checkCodeLaws(sound, values, { skip: ["roundtrip"] })).toThrow(/each law in skip must be one of/);
  expect(() => checkCodeLaws(sound, values, { runs: 0 })).toThrow(/runs must be/);
  expect(() => checkCodeLaws(sound, [1, 2])).toThrow(/values must be a fast-check arbitrary/);
  expect(() => checkCodeLaws({}, values)).toThrow(/code must be/);
});
