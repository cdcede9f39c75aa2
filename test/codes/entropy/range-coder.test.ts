import {
  AdaptiveBitModel,
  AdaptiveModel,
  histogram,
  normalizeCounts,
  RangeDecoder,
  RangeEncoder,
  StaticModel,
} from "bitloom";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fromHex, refusal, toHex, utf8 } from "../../support/bytes.js";
import { skewed, symbolArrays } from "../../support/entropy.js";
import { transcodeLzma } from "../../support/lzma.js";

/** The stream as one bigint, in which a carry takes care of itself. */
function plainRange(model, symbols) {
  let low = 0n;
  let range = 0xffffffffn;
  let length = 5;
  for (const symbol of symbols) {
    const unit = range / BigInt(model.total);
    low += unit * BigInt(model.start(symbol));
    for (range = unit * BigInt(model.frequency(symbol)); range < 1n << 24n; range <<= 8n, length++) low <<= 8n;
    model.update?.(symbol);
  }
  return fromHex(low.toString(16).padStart(2 * length, "0"));
}

/** `AdaptiveModel` as its documentation tells it, with no tree. */
function plainAdaptive(alphabetSize, increment, limit) {
  let frequencies = new Array(alphabetSize).fill(1);
  const start = (symbol) => frequencies.slice(0, symbol).reduce((sum, frequency) => sum + frequency, 0);
  return {
    get total() {
      return start(alphabetSize);
    },
    start,
    frequency: (symbol) => frequencies[symbol],
    update(symbol) {
      frequencies[symbol] += increment;
      if (this.total > limit) frequencies = frequencies.map((frequency) => Math.ceil(frequency / 2));
    },
  };
}

function expectAgreement(symbols, newModel, plainModel = newModel()) {
  const encoder = new RangeEncoder();
  encoder.encodeArray(newModel(), symbols);
  const coded = encoder.finish();
  expect(coded.join()).toBe(plainRange(plainModel, symbols).join());
  const decoder = new RangeDecoder(coded);
  expect(decoder.decodeArray(newModel(), new Int32Array(symbols.length)).join()).toBe(symbols.join());
  decoder.expectEnd();
  return coded;
}

describe("the range coder", () => {
  it("reads a stream of xz's, with matches and direct bits, and writes the same bytes again", () => {
    const file = fromHex(`5d00008000ffffffffffffffff003a1bc00521e50a4d8c928b5ec36640d7
      1dbc6fc9ad1cc69eb56fec7e41c5ca91326284c33570be0f4bfbd0f8b62f fff9309c00`);
    const { data, stream, original } = transcodeLzma(file);
    expect(data).toEqual(utf8("to be or not to be, that is the question; to be or not to be, that is it"));
    expect(toHex(stream)).toBe(toHex(original));
  });

  it("agrees with plain arithmetic under a static model", () => {
    const property = fc.property(symbolArrays(65536), fc.integer({ min: 14, max: 20 }), (symbols, accuracyLog) => {
      const model = new StaticModel(normalizeCounts(histogram(symbols), { accuracyLog }));
      expectAgreement(symbols.subarray(0, 1500), () => model);
    });
    fc.assert(property, { numRuns: 30 });
  });

  it.each([
    [1, 16, 65536],
    [5, 1024, 2058],
    [64, 1, 130],
    [256, 16, 4000],
    [257, 1024, 2 ** 20],
  ])("agrees with a plain adaptive model of %i symbols, increment %i, limit %i", (size, increment, limit) => {
    const symbols = skewed(size, 1500, size, 1).fill(size - 1, 0, 9);
    expectAgreement(
      symbols,
      () => new AdaptiveModel(size, { increment, limit }),
      plainAdaptive(size, increment, limit),
    );
  });

  it("adapts to 65,536 symbols", () => {
    const symbols = Uint16Array.from(skewed(3, 3000, 40, 1), (symbol) => 65535 - symbol * 1500);
    expect(expectAgreement(symbols, () => new AdaptiveModel(65536)).length).toBeLessThan(3000);
  });

  it("carries through a long run of FF bytes", () => {
    // Decoding 80 00 00 … gives symbols whose range straddles that number, so the encoder stays at 7F FF FF ….
    const thirds = { total: 3, start: (symbol) => symbol, frequency: () => 1, symbolAt: (slot) => slot };
    const target = new Uint8Array(400).fill(0x80, 1, 2).fill(1, 200);
    const symbols = new RangeDecoder(target).decodeArray(thirds, new Uint8Array(1500));
    expect(toHex(expectAgreement(symbols.subarray(0, 900), () => thirds))).toContain("00 7F FF FF FF FF FF");
    expect(toHex(expectAgreement(symbols, () => thirds))).toContain("00 80 00 00 00 00 00");
  });

  it("mixes symbols, bits, trees and fields, and can go on after finish", () => {
    const lopsided = { precision: 16, probabilityOfZero: (context) => (context ? 1 : 65535) };
    const newModels = () => [new AdaptiveModel(9), new AdaptiveBitModel(40, { precision: 16, shift: 1 })];
    const values = fc.array(fc.nat(2 ** 31 - 1), { maxLength: 200, size: "max" });
    const property = fc.property(values, (numbers) => {
      const encoder = new RangeEncoder();
      let [symbols, bits] = newModels();
      for (const value of numbers) {
        encoder.encodeSymbol(symbols, value % 9);
        encoder.encodeBit(lopsided, value & 2, value & 1);
        encoder.encodeTree(bits, 8, value & 31, 5);
        encoder.encodeBits(value * 2 + 1, 32);
        encoder.finish().fill(7);
      }
      const decoder = new RangeDecoder(encoder.finish());
      [symbols, bits] = newModels();
      for (const value of numbers) {
        const read = [
          decoder.decodeSymbol(symbols),
          decoder.decodeBit(lopsided, value & 2),
          decoder.decodeTree(bits, 8, 5),
        ];
        expect([...read, decoder.decodeBits(32)].join()).toBe([value % 9, value & 1, value & 31, value * 2 + 1].join());
      }
      decoder.expectEnd();
    });
    fc.assert(property, { numRuns: 40 });
  });

  it.each([
    ["00 00 00 00", 0, "truncated", 32],
    ["00 00 00 00 00", 2, "truncated", 40],
    ["01 00 00 00 00", 0, "bad-coder-state", 0],
    ["00 FF FF FF FF", 0, "bad-coder-state", 8],
    ["00 FF FF FF FE", 1, "bad-coder-state", 8],
    ["00 00 00 00 01", 0, "bad-coder-state", 40],
    ["00 00 00 00 00 00", 0, "trailing-data", 40],
  ])("refuses %s as %i symbols", (hex, count, code, bitOffset) => {
    const error = refusal(() => {
      const decoder = new RangeDecoder(fromHex(hex));
      decoder.decodeArray(new AdaptiveModel(1000), new Uint16Array(count));
      decoder.expectEnd();
    });
    expect(error).toMatchObject({ code, bitOffset });
  });

  it("names the mistakes of the caller and of the caller's model, and stays as it was", () => {
    const encoder = new RangeEncoder();
    const bits = new AdaptiveBitModel(2);
    const broken = { total: 4, start: () => 3, frequency: () => 1, symbolAt: () => 0 };
    for (const symbol of [4, -1, 0.5])
      expect(() => encoder.encodeSymbol(new AdaptiveModel(4), symbol)).toThrow(RangeError);
    expect(() => encoder.encodeSymbol({ ...broken, total: 3 }, 0)).toThrow("whole slots below 3, got 1 from 3");
    expect(() => encoder.encodeSymbol({ ...broken, total: 2 ** 21 }, 0)).toThrow("model.total");
    expect(() => encoder.encodeBit(bits, 2, 0)).toThrow("context must be an integer from 0 to 1, got 2");
    expect(() => encoder.encodeBit(bits, 0, 2)).toThrow("bit");
    expect(() => encoder.encodeBit(bits, 0, true)).toThrow(TypeError);
    expect(() => encoder.encodeBit({ precision: 8, probabilityOfZero: () => 256 }, 0, 0)).toThrow("got 8 and 256");
    expect(() => encoder.encodeTree(bits, 0, 2, 1)).toThrow("value");
    expect(() => encoder.encodeBits(4, 2)).toThrow("value");
    expect(() => encoder.encodeBits(1 << 31, 32)).toThrow(">>> 0");
    expect(toHex(encoder.finish())).toBe("00 00 00 00 00");
    expect(() => new RangeDecoder(encoder.finish()).decodeSymbol(broken)).toThrow("that include 0");
    expect(() => new AdaptiveModel(256, { limit: 300 })).toThrow("limit");
    expect(() => new AdaptiveBitModel(1, { shift: 11 })).toThrow("shift");
  });
});
