import { runInNewContext } from "node:vm";
import * as bitloom from "bitloom";
import { describe, expect, test } from "vitest";
import { CODES, encodeAll, ORDERS, takenBy } from "../../../support/integer-catalogue.js";
import { seededRandom } from "../../../support/random.js";
import { refusal, sameBytes } from "../../support/bytes.js";

const { MsbReader, MsbWriter, OverflowError, eliasGamma, expGolomb, offset, readAll, rice, writeAll, zigzag } = bitloom;

const random = seededRandom(5);
const mixed = Array.from({ length: 1200 }, (_, index) => {
  const magnitude = index % 5 ? random(2 ** random(7)) : 2 ** random(36) - random(3);
  return random(3) ? magnitude : 0 - magnitude;
});
const small = Uint16Array.from({ length: 9000 }, () => 1 + random(2 ** random(9)));

const codes = {
  ...CODES,
  "rice(24)": rice(24),
  "expGolomb(24)": expGolomb(24),
  "zigzag(rice(24))": zigzag(rice(24)),
  "offset(rice(24), -2^28)": offset(rice(24), -(2 ** 28)),
  "offset(rice(24), 2^31)": offset(rice(24), 2 ** 31),
  "offset(zigzag(expGolomb(1)), 7)": offset(zigzag(expGolomb(1)), 7),
  "zigzag(offset(expGolomb(1), -3))": zigzag(offset(expGolomb(1), -3)),
  "offset(signedExpGolomb, -2)": offset(bitloom.signedExpGolomb, -2),
};

function oneByOne(order, code, values) {
  const writer = new order.Writer();
  if (order === ORDERS.backward) for (const value of [...values].reverse()) writer.push(code, value);
  else for (const value of values) code.write(writer, value);
  return writer.finish();
}

test.each(Object.entries(codes))("%s gives the same in bulk as one by one, from and into any array", (_name, code) => {
  const taken = takenBy(code, mixed);
  const types = [Array, Float64Array, Int32Array, Uint32Array, Int16Array, Uint8Array];
  for (const order of Object.values(ORDERS)) {
    for (const Type of order === ORDERS.msb || order === ORDERS.lsb ? types : [Int32Array]) {
      const values = Type.from(taken.filter((value) => Type.from([value])[0] === value));
      const bytes = oneByOne(order, code, values);
      expect(sameBytes(encodeAll(order, code, values), bytes)).toBe(true);
      const read = readAll(new order.Reader(bytes), code, new Type(values.length));
      expect(values.findIndex((value, index) => !Object.is(read[index], value))).toBe(-1);
    }
  }
});

describe.each(Object.entries(ORDERS))("on the %s stream", (name, order) => {
  const bytes = oneByOne(order, eliasGamma, small);
  const bitLength = small.reduce((sum, value) => sum + eliasGamma.bitLength(value), 0);

  test("several batches fill a fixed buffer exactly, and touch nothing around it", () => {
    const memory = new Uint8Array(bytes.length + 16).fill(0xee);
    const writer = new order.Writer({ buffer: memory.subarray(8, -8) });
    writeAll(writer, eliasGamma, small);
    expect(sameBytes(writer.finish(), bytes)).toBe(true);
    expect([...memory.subarray(0, 8), ...memory.subarray(-8)]).toEqual(new Array(16).fill(0xee));
    const reader = new order.Reader(writer.finish(), { bitLength });
    expect(
      sameBytes(
        new Uint8Array(readAll(reader, eliasGamma, new Uint16Array(9000)).buffer),
        new Uint8Array(small.buffer),
      ),
    ).toBe(true);
    expect(reader.bitsLeft).toBe(0);
  });

  test.each(["throw", "flag"])("a list that does not fit leaves nothing behind under %s", (overflow) => {
    const writer = new order.Writer({ buffer: new Uint8Array(bytes.length - 1), overflow });
    writer.writeBits(5, 3);
    const write = () => writeAll(writer, eliasGamma, small);
    if (overflow === "throw") expect(write).toThrow(OverflowError);
    else write();
    expect([writer.bitPosition, writer.overflowed]).toEqual([3, overflow === "flag"]);
    expect([...writer.finish()]).toEqual([{ lsb: 0x05, backward: 0x0d }[name] ?? 0xa0]);
  });

  test("a list obeys an attempt's budget", () => {
    const writer = new order.Writer({ initialCapacity: 2 ** 16 });
    const write = () => writeAll(writer, eliasGamma, small);
    expect(bitloom.attempt(writer, write, bitLength - 1)).toBe(false);
    expect(bitloom.attempt(writer, write, bitLength)).toBe(true);
  });

  test("a bad value is named by its index, and leaves nothing behind", () => {
    const writer = new order.Writer();
    const withValue = (value) => Array.from(small, (other, index) => (index === 5000 ? value : other));
    expect(() => writeAll(writer, eliasGamma, Uint16Array.from(withValue(0)))).toThrow(/^values\[5000\]: .* got 0$/);
    expect(() => writeAll(writer, eliasGamma, withValue(1.5))).toThrow(RangeError);
    expect(() => writeAll(writer, eliasGamma, withValue("7"))).toThrow(TypeError);
    expect(writer.bitPosition).toBe(0);
  });

  test("a cut list is refused, or flagged and all zeros", () => {
    const reader = new order.Reader(bytes, { bitLength: bitLength - 1 });
    expect(refusal(() => readAll(reader, eliasGamma, new Uint16Array(9000))).code).toBe("truncated");
    const flagged = new order.Reader(bytes, { bitLength: bitLength - 1, overflow: "flag" });
    expect(readAll(flagged, eliasGamma, new Uint16Array(9000).fill(1)).some(Boolean)).toBe(false);
    expect([reader.bitPosition, flagged.bitPosition, flagged.overflowed]).toEqual([0, 0, true]);
  });
});

test.each([
  [Uint8Array, 256],
  [Uint8ClampedArray, 256],
  [Int8Array, 128],
  [Int8Array, -129],
  [Uint16Array, -1],
  [Uint32Array, -1],
  [Uint32Array, 2 ** 32],
  [Int32Array, 2 ** 31],
  [Float32Array, 2 ** 24 + 1],
])("a %o refuses %i", (Type, value) => {
  const code = bitloom.signedExpGolomb;
  const reader = new MsbReader(encodeAll(ORDERS.msb, code, new Array(500).fill(0).with(300, value)));
  const error = refusal(() => readAll(reader, code, new Type(500)));
  expect(error).toMatchObject({ code: "value-out-of-range", bitOffset: 300 });
  expect(error.message).toBe(`value 300 is ${value}, which the target ${Type.name} cannot hold`);
  expect(reader.bitPosition).toBe(0);
});

test("a changed copy of a code is not taken for the original", () => {
  const doubled = {
    ...eliasGamma,
    write: (writer, value) => eliasGamma.write(writer, value * 2),
    read: (reader) => eliasGamma.read(reader) / 2,
  };
  const bytes = encodeAll(ORDERS.msb, doubled, small);
  expect(sameBytes(bytes, oneByOne(ORDERS.msb, doubled, small))).toBe(true);
  expect(readAll(new MsbReader(bytes), doubled, new Uint16Array(100))).toEqual(small.slice(0, 100));
});

test("values of any type, arrays of another realm and empty lists work", () => {
  const flag = { write: (w, value) => w.writeBit(+value), read: (r) => r.readBit() === 1, bitLength: () => 1 };
  const bytes = encodeAll(ORDERS.msb, flag, [true, false, true]);
  expect(readAll(new MsbReader(bytes), flag, new Array(3))).toEqual([true, false, true]);
  const foreign = runInNewContext("new Int16Array(100).fill(9)");
  expect(encodeAll(ORDERS.lsb, rice(2), foreign)).toEqual(oneByOne(ORDERS.lsb, rice(2), foreign));
  expect(readAll(new MsbReader(encodeAll(ORDERS.msb, eliasGamma, [])), eliasGamma, [])).toEqual([]);
  expect(() => writeAll(new MsbWriter(), eliasGamma, new Set([1]))).toThrow(/values must be an array/);
  expect(() => readAll(new MsbReader(bytes), eliasGamma, 3)).toThrow(/target must be an array/);
  expect(() => writeAll(new MsbWriter(), [1], eliasGamma)).toThrow(/code must be/);
});
