import { AdaptiveBitModel, AdaptiveModel, atOffset, RangeDecoder, RangeEncoder, StaticModel } from "bitloom";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { concat, fromHex, refusal, toHex } from "../../support/bytes.js";

const fixed = new StaticModel({ counts: [1, 2, 4093], accuracyLog: 12 });
const newModels = () => ({ symbols: new AdaptiveModel(300), bits: new AdaptiveBitModel(1024) });

/** Each kind of call, with the arguments of the encoder and of the decoder, and what comes out. */
function callsFor({ symbols, bits }, value) {
  const digits = [value % 3, (value >> 4) % 3, (value >> 8) % 3];
  return [
    ["Symbol", [symbols, value % 300], [symbols], value % 300],
    ["Bit", [bits, 0, value & 1], [bits, 0], value & 1],
    ["Tree", [bits, 0, value & 1023, 10], [bits, 0, 10], value & 1023],
    ["ReverseTree", [bits, 8, value & 511, 9], [bits, 8, 9], value & 511],
    ["Bits", [value, 31], [31], value],
    ["Array", [fixed, digits], [fixed, new Uint8Array(3)], digits],
    ["Array", [symbols, digits], [symbols, new Uint8Array(3)], digits],
  ];
}

function encode(values, afterEach) {
  const encoder = new RangeEncoder();
  const models = newModels();
  for (const [kind, toEncode] of values.flatMap((value) => callsFor(models, value))) {
    encoder[`encode${kind}`](...toEncode);
    afterEach?.(encoder);
  }
  return encoder;
}

const someValues = fc.array(fc.nat(2 ** 31 - 1), { maxLength: 30, size: "max" });

describe("a range decoder with input in chunks", () => {
  test("goes on with any call that ran out, from a buffer that the caller reuses", () => {
    const property = fc.property(someValues, fc.integer({ min: 1, max: 7 }), (values, chunkLength) => {
      const coded = encode(values).finish();
      const decoder = new RangeDecoder();
      let given = 0;
      const retry = (call) => {
        for (;;) {
          try {
            return call();
          } catch (error) {
            if (error.code !== "truncated" || error.bitOffset !== 8 * given || given === coded.length) throw error;
          }
          const chunk = coded.slice(given, given + chunkLength);
          decoder.append(chunk);
          given += chunk.fill(0xa5).length;
        }
      };
      const models = newModels();
      const calls = values.flatMap((value) => callsFor(models, value));
      const results = calls.map(([kind, , toDecode]) => retry(() => decoder[`decode${kind}`](...toDecode)));
      retry(() => decoder.expectEnd());
      expect(results.join()).toBe(calls.map((call) => call[3]).join());
      expect([decoder.bytesRead, decoder.bytesLeft]).toEqual([coded.length, 0]);
    });
    fc.assert(property, { numRuns: 40 });
  });

  test("leaves the memory after its first input alone", () => {
    const file = new Uint8Array(20).fill(9, 6);
    const decoder = new RangeDecoder(file.subarray(0, 6));
    decoder.append(Uint8Array.of(1, 2));
    expect([decoder.bytesLeft, file[6]]).toEqual([3, 9]);
  });

  test("counts errors from the first chunk, or from the start of the file", () => {
    const decoder = new RangeDecoder();
    decoder.append(fromHex("00 00 00"));
    expect(refusal(() => decoder.expectEnd())).toMatchObject({ code: "truncated", bitOffset: 24 });
    decoder.append(fromHex("00 00 00"));
    decoder.decodeBits(8);
    decoder.append(fromHex("07"));
    expect(refusal(() => decoder.expectEnd())).toMatchObject({ code: "trailing-data", bitOffset: 48 });
    expect(refusal(() => atOffset(104, () => decoder.decodeBits(32)))).toMatchObject({
      code: "truncated",
      bitOffset: 160,
    });
    expect(refusal(() => new RangeDecoder().append(fromHex("01 00 00 00 00"))).code).toBe("bad-coder-state");
  });

  test("starts afresh after the caller's mistake", () => {
    const decoder = new RangeDecoder(new Uint8Array(9));
    expect(() => decoder.decodeTree(new AdaptiveBitModel(4), 0, 3)).toThrow("context");
    expect(decoder.decodeTree(new AdaptiveBitModel(4), 0, 1)).toBe(0);
  });
});

describe("a range encoder that is flushed", () => {
  test("gives the same bytes", () => {
    const property = fc.property(someValues, (values) => {
      const pieces = [];
      const encoder = encode(values, (each) => each.flush((bytes) => pieces.push(bytes)));
      const whole = encode(values).finish();
      expect(toHex(concat([...pieces, encoder.finish()]))).toBe(toHex(whole));
      expect(encoder.bytesWritten).toBe(whole.length);
      expect(encoder.finish().length).toBeLessThan(12);
    });
    fc.assert(property, { numRuns: 40 });
  });

  test.each(["00 80", "00 12 FF", "00 FE FF 01"])("keeps the FF bytes that a carry makes into %s 00 …", (start) => {
    // The symbols of this number keep the encoder just below it, until the 01 is reached.
    const thirds = { total: 3, start: (symbol) => symbol, frequency: () => 1, symbolAt: (slot) => slot };
    const number = concat([fromHex(start), new Uint8Array(100), new Uint8Array(100).fill(1)]);
    const encoder = new RangeEncoder();
    const pieces = [];
    for (const symbol of new RangeDecoder(number).decodeArray(thirds, new Uint8Array(800))) {
      encoder.encodeSymbol(thirds, symbol);
      encoder.flush((bytes) => pieces.push(bytes));
    }
    expect(toHex(concat(pieces).subarray(0, 150))).toBe(toHex(number.subarray(0, 150)));
    expect(Math.max(...pieces.map(({ length }) => length))).toBeGreaterThan(90);
  });

  test("keeps its bytes if the sink throws, and lets the sink encode", () => {
    const encoder = encode([1, 2]);
    expect(() => encoder.flush(() => encoder.flush(() => {}))).toThrow("from its own sink");
    expect(() => encoder.flush()).toThrow("sink must be a function");
    const pieces = [];
    const addMore = (target) => target.encodeArray(fixed, new Uint8Array(500));
    encoder.flush((bytes) => {
      pieces.push(bytes);
      addMore(encoder);
    });
    const whole = encode([1, 2]);
    addMore(whole);
    expect(concat([...pieces, encoder.finish()])).toEqual(whole.finish());
  });
});
