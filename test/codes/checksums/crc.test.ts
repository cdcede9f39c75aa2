import { crc, crc32 } from "bitloom";
import fc from "fast-check";
import { expect, test } from "vitest";
import { utf8 } from "../../support/bytes.js";

/** The long division, a bit at a time. */
function plainCrc({ width, polynomial, initial, reflected, xorOut }, bytes) {
  const inOrder = (digits) => (reflected ? [...digits].reverse().join("") : digits);
  let register = initial;
  for (const byte of bytes) {
    for (const bit of inOrder(byte.toString(2).padStart(8, "0"))) {
      const top = register >>> (width - 1);
      register = (((register * 2) % 2 ** width) ^ (top === +bit ? 0 : polynomial)) >>> 0;
    }
  }
  return (Number.parseInt(inOrder(register.toString(2).padStart(width, "0")), 2) ^ xorOut) >>> 0;
}

test.each([
  ["CRC-3/GSM", 3, 0x3, 0, false, 0x7, 0x4],
  ["CRC-5/USB", 5, 0x05, 0x1f, true, 0x1f, 0x19],
  ["CRC-7/MMC", 7, 0x09, 0, false, 0, 0x75],
  ["CRC-8/SMBUS", 8, 0x07, 0, false, 0, 0xf4],
  ["CRC-15/CAN", 15, 0x4599, 0, false, 0, 0x059e],
  ["CRC-16/IBM-3740", 16, 0x1021, 0xffff, false, 0, 0x29b1],
  ["CRC-16/RIELLO", 16, 0x1021, 0xb2aa, true, 0, 0x63d0],
  ["CRC-24/OPENPGP", 24, 0x864cfb, 0xb704ce, false, 0, 0x21cf02],
  ["CRC-24/BLE", 24, 0x00065b, 0x555555, true, 0, 0xc25a56],
  ["CRC-32/BZIP2", 32, 0x04c11db7, 0xffffffff, false, 0xffffffff, 0xfc891918],
  ["CRC-32/ISCSI", 32, 0x1edc6f41, 0xffffffff, true, 0xffffffff, 0xe3069283],
])("%s has the catalogue's check value", (_, width, polynomial, initial, reflected, xorOut, check) => {
  expect(crc({ width, polynomial, initial, reflected, xorOut })(utf8("123456789"))).toBe(check);
});

test("any parameters agree with the long division, whole and in two pieces", () => {
  const parameters = fc.integer({ min: 1, max: 32 }).chain((width) => {
    const field = (min) => fc.integer({ min, max: 2 ** width - 1 });
    const rest = { polynomial: field(1), initial: field(0), reflected: fc.boolean(), xorOut: field(0) };
    return fc.record({ width: fc.constant(width), ...rest });
  });
  const property = fc.property(parameters, fc.uint8Array({ maxLength: 40, size: "max" }), (chosen, bytes) => {
    const checksum = crc(chosen);
    const expected = plainCrc(chosen, bytes);
    expect([checksum(bytes), checksum(bytes.subarray(3), checksum(bytes.subarray(0, 3)))]).toEqual([
      expected,
      expected,
    ]);
  });
  fc.assert(property, { numRuns: 300 });
});

test("gzip's parameters give crc32, for any kind of bytes", () => {
  const checksum = crc({
    width: 32,
    polynomial: 0x04c11db7,
    initial: 2 ** 32 - 1,
    reflected: true,
    xorOut: 2 ** 32 - 1,
  });
  const words = Uint16Array.from({ length: 999 }, (_, index) => index * index).subarray(1);
  expect([checksum(words), checksum(words.buffer, 7)]).toEqual([crc32(words), crc32(words.buffer, 7)]);
});

test("mistakes are named", () => {
  expect(() => crc()).toThrow("width must be an integer from 1 to 32, got undefined");
  expect(() => crc({ width: 33, polynomial: 1 })).toThrow(RangeError);
  expect(() => crc({ width: 8, polynomial: 0x107 })).toThrow("polynomial must be an integer from 1 to 255, got 263");
  expect(() => crc({ width: 8, polynomial: 7, initial: -1 })).toThrow("initial");
  expect(() => crc({ width: 8, polynomial: 7, xorOut: 256 })).toThrow("xorOut");
  expect(() => crc({ width: 8, polynomial: 7, reflected: 1 })).toThrow("reflected");
  expect(() => crc({ width: 8, polynomial: 7 })("abc")).toThrow(TypeError);
  expect(() => crc({ width: 8, polynomial: 7 })(utf8("abc"), 256)).toThrow("previous");
});
