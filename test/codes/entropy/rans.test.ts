import {
  AdaptiveModel,
  entropy,
  histogram,
  normalizeCounts,
  RangeDecoder,
  RansDecoder,
  RansEncoder,
  StaticModel,
} from "bitloom";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fromHex, refusal, toHex } from "../../support/bytes.js";
import { skewed, symbolArrays } from "../../support/entropy.js";

const model = new StaticModel({ counts: [24, 0, 7, -1], accuracyLog: 5 });
const uniform = (total) => ({ total, start: (symbol) => symbol, frequency: () => 1, symbolAt: (slot) => slot });

function encoded(withModel, symbols, options) {
  const encoder = new RansEncoder(options);
  encoder.encodeArray(withModel, symbols);
  return encoder.finish();
}

/** The textbook's arithmetic, in bigints. */
function plainRans(withModel, symbols, stateCount) {
  const total = BigInt(withModel.total);
  const states = new Array(stateCount).fill(1n << 23n);
  const shed = [];
  for (let index = symbols.length - 1; index >= 0; index--) {
    const frequency = BigInt(withModel.frequency(symbols[index]));
    let state = states[index % stateCount];
    for (; state >= ((1n << 31n) / total) * frequency; state >>= 8n) shed.push(Number(state & 255n));
    states[index % stateCount] =
      (state / frequency) * total + (state % frequency) + BigInt(withModel.start(symbols[index]));
  }
  return [...states.flatMap((state) => [0n, 8n, 16n, 24n].map((shift) => (state >> shift) & 255n)), ...shed.reverse()];
}

describe("rANS", () => {
  it("puts the state first, low byte first, and then the bytes that it shed", () => {
    // Under 256 even slots a state sheds its low byte, and takes the symbol as its new one.
    expect(toHex(encoded(uniform(256), [0xaa, 0xbb, 0xcc], { states: 1 }))).toBe("AA 00 80 00 BB CC 00");
  });

  it("agrees with plain arithmetic, however the symbols are split into calls", () => {
    const stateCounts = fc.constantFrom(1, 2, 4, 4, 4, 32);
    const property = fc.property(
      symbolArrays(65536),
      fc.nat(15),
      stateCounts,
      fc.nat(7),
      (symbols, slack, states, cut) => {
        const counts = histogram(symbols);
        const accuracyLog = Math.min(20, Math.max(5, Math.ceil(Math.log2(counts.filter(Boolean).length))) + slack);
        const fitted = new StaticModel(normalizeCounts(counts, { accuracyLog }));
        const encoder = new RansEncoder({ states });
        encoder.encodeArray(fitted, symbols.subarray(cut));
        for (const symbol of symbols.slice(0, cut).reverse()) encoder.encodeSymbol(fitted, symbol);
        const coded = encoder.finish();
        expect(coded.join()).toBe(plainRans(fitted, symbols, states).join());
        const decoder = new RansDecoder(coded, { states });
        const head = Array.from(symbols.subarray(0, cut), () => decoder.decodeSymbol(fitted));
        const rest = decoder.decodeArray(fitted, new Uint16Array(symbols.length - head.length));
        expect([...head, ...rest].join()).toBe(symbols.join());
        decoder.expectEnd();
      },
    );
    fc.assert(property, { numRuns: 70 });
  });

  it.each([16, 20])("comes near the entropy of 65,536 symbols at an accuracy of %i", (accuracyLog) => {
    const symbols = skewed(1, 300000, 65536, accuracyLog === 16 ? 0 : 1).fill(65535, 0, 1);
    const counts = histogram(symbols);
    const fitted = new StaticModel(normalizeCounts(counts, { accuracyLog }));
    const coded = encoded(fitted, symbols);
    expect(coded.length * 8).toBeLessThan(entropy(counts) * symbols.length * (accuracyLog === 16 ? 1.02 : 1.002));
    const decoded = new RansDecoder(coded).decodeArray(fitted, new Uint16Array(symbols.length));
    expect(decoded.every((symbol, at) => symbol === symbols[at])).toBe(true);
  });

  it("mixes models, the caller's own among them, on one stack", () => {
    const encoder = new RansEncoder();
    encoder.encodeArray(uniform(2 ** 20), [2 ** 20 - 1, 5]);
    encoder.encodeSymbol(model, 3);
    const coded = encoder.finish();
    const decoder = new RansDecoder(Uint8Array.of(...coded, 9));
    expect([decoder.decodeSymbol(model), ...decoder.decodeArray(uniform(2 ** 20), new Int32Array(2))]).toEqual([
      3,
      2 ** 20 - 1,
      5,
    ]);
    expect(decoder.bytesRead).toBe(coded.length);
    expect(refusal(() => decoder.expectEnd())).toMatchObject({ code: "trailing-data", bitOffset: coded.length * 8 });
  });

  it("refuses every cut, a state out of range, and a wrong count", () => {
    const symbols = Uint8Array.from(skewed(2, 400, 3, 0), (symbol) => symbol && symbol + 1);
    const coded = encoded(model, symbols);
    for (let cut = 0; cut < coded.length; cut++) {
      const error = refusal(() => new RansDecoder(coded.subarray(0, cut)).decodeArray(model, new Uint8Array(400)));
      expect(error).toMatchObject({ code: "truncated", bitOffset: cut * 8 });
    }
    for (const hex of ["FF FF 7F 00", "00 00 00 80"]) {
      expect(refusal(() => new RansDecoder(fromHex(hex), { states: 1 })).code).toBe("bad-coder-state");
    }
    expect(refusal(() => new RansDecoder(encoded(model, [0])).expectEnd()).code).toBe("bad-coder-state");
  });

  it("moves 16 bits at a time, low byte first, from a state of 2^15", () => {
    const options = { states: 1, renormalization: 16 };
    expect(toHex(encoded(uniform(256), [0xaa, 0xbb, 0xcc], options))).toBe("AA BB 80 00 CC 00");
    expect(() => encoded(uniform(2 ** 16), [1], options)).toThrow("at most 32768");
    expect(refusal(() => new RansDecoder(fromHex("FF 7F 00 00"), options)).code).toBe("bad-coder-state");
  });

  it.each([
    [8, 3, 200],
    [16, 32, 200],
    [16, 4, 3000],
  ])(
    "gives the same in bulk as one by one, with %i bits, %i states and %i symbols",
    (renormalization, states, size) => {
      const symbols = skewed(3, 40_001, size, 1);
      const fitted = new StaticModel(normalizeCounts(histogram(symbols), { accuracyLog: 15 }));
      const options = { renormalization, states };
      const encoder = new RansEncoder(options);
      for (let at = symbols.length - 1; at >= 0; at--) encoder.encodeWithState(at % states, fitted, symbols[at]);
      const coded = encoder.finish();
      expect(Buffer.compare(encoded(fitted, symbols, options), coded)).toBe(0);
      const [bulk, single] = [new RansDecoder(coded, options), new RansDecoder(coded, options)];
      expect(bulk.decodeArray(fitted, new Uint16Array(symbols.length)).join()).toBe(symbols.join());
      expect(symbols.map(() => single.decodeSymbol(fitted)).join()).toBe(symbols.join());
      for (const decoder of [bulk, single]) decoder.expectEnd();
    },
  );

  it("uses named states in any order, but does not mix them with turns", () => {
    const order = [2, 2, 0, 1, 2];
    const encoder = new RansEncoder({ states: 3 });
    for (const [symbol, state] of [...order.entries()].reverse()) encoder.encodeWithState(state, uniform(4096), symbol);
    expect(() => encoder.encodeSymbol(model, 0)).toThrow("for every symbol or for none");
    expect(() => encoder.encodeArray(model, [0])).toThrow("for every symbol or for none");
    expect(() => encoder.encodeWithState(3, model, 0)).toThrow("state must be an integer from 0 to 2");
    const decoder = new RansDecoder(encoder.finish(), { states: 3 });
    expect(order.map((state) => decoder.decodeWithState(state, uniform(4096)))).toEqual([0, 1, 2, 3, 4]);
    decoder.expectEnd();
  });

  it("takes counts that fall short on request, and refuses input that points at what is left", () => {
    const counts = { counts: [24, 0, 7], accuracyLog: 5 };
    expect(() => new StaticModel(counts)).toThrow("the sum of counts");
    const short = new StaticModel(counts, { allowUnusedSlots: true });
    for (const length of [5, 500]) {
      const symbols = Uint8Array.from({ length }, (_, at) => (at % 3 ? 0 : 2));
      expect(new RansDecoder(encoded(short, symbols)).decodeArray(short, new Uint8Array(length))).toEqual(symbols);
      const stray = encoded(model, symbols.fill(3, -1));
      expect(refusal(() => new RansDecoder(stray).decodeArray(short, new Uint8Array(length))).code).toBe("bad-symbol");
    }
    expect(refusal(() => new RansDecoder(encoded(model, [3])).decodeSymbol(short)).code).toBe("bad-symbol");
    const top = new RangeDecoder(fromHex("00 FA 00 00 00 00 00"));
    expect(refusal(() => top.decodeArray(short, new Uint8Array(1))).code).toBe("bad-symbol");
  });

  it("stays as it was after a caller's mistake", () => {
    const encoder = new RansEncoder();
    expect(() => encoder.encodeSymbol(model, 1)).toThrow("symbol must be one of the symbols in use, got 1");
    expect(() => encoder.encodeArray(model, [1, 0])).toThrow("symbols[0]");
    expect(() => encoder.encodeArray(uniform(256), [256, ...new Array(99).fill(7)])).toThrow("slots below 256");
    expect(() => encoder.encodeSymbol(uniform(3), 0)).toThrow("a power of 2");
    expect(() => encoder.encodeSymbol(new AdaptiveModel(4), 0)).toThrow(TypeError);
    expect(() => encoder.encodeSymbol(undefined, 0)).toThrow("model must be a SymbolModel");
    expect(encoder.finish()).toEqual(new RansEncoder().finish());
  });

  it("does not cut a symbol down to fit the target", () => {
    const decoder = new RansDecoder(encoded(uniform(512), [300]));
    expect(() => decoder.decodeArray(uniform(512), new Uint8Array(1))).toThrow("can hold the symbol 300");
  });
});
