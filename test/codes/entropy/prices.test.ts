import {
  AdaptiveBitModel,
  AdaptiveModel,
  priceOfBit,
  priceOfReverseTree,
  priceOfSymbol,
  priceOfTree,
  RangeEncoder,
  StaticModel,
} from "bitloom";
import { expect, test } from "vitest";
import { skewed } from "../../support/entropy.js";

test("a price is the information, in bits", () => {
  const quarter = { precision: 8, probabilityOfZero: () => 64 };
  expect([priceOfBit(quarter, 0, 0), priceOfBit(quarter, 0, 1)]).toEqual([2, 27200 / 65536]);
  expect([priceOfTree(quarter, 0, 0, 24), priceOfTree(quarter, 0, 0, 0)]).toEqual([48, 0]);
  const model = new StaticModel({ counts: [28, 0, 4], accuracyLog: 5 });
  expect([1, 2, 3].map((symbol) => priceOfSymbol(model, symbol))).toEqual([Infinity, 3, Infinity]);
});

test.each([
  ["Bit", () => new AdaptiveBitModel(4), priceOfBit, (value) => [value & 3, +(value > 9)]],
  ["Tree", () => new AdaptiveBitModel(70), priceOfTree, (value) => [6, value, 6]],
  ["ReverseTree", () => new AdaptiveBitModel(70), priceOfReverseTree, (value) => [6, value, 6]],
  ["Symbol", () => new AdaptiveModel(64, { limit: 4000 }), priceOfSymbol, (value) => [value]],
])("the prices of encode%s add up to what it writes", (kind, newModel, priceOf, argumentsFor) => {
  const encoder = new RangeEncoder();
  const model = newModel();
  let bits = 0;
  for (const value of skewed(1, 5000, 64, 1)) {
    bits += priceOf(model, ...argumentsFor(value));
    encoder[`encode${kind}`](model, ...argumentsFor(value));
  }
  expect(Math.abs(encoder.finish().length - 4.5 - bits / 8)).toBeLessThan(1);
});

test("mistakes are named", () => {
  const model = new AdaptiveBitModel(4);
  expect(() => priceOfBit(model, 4, 0)).toThrow("context");
  expect(() => priceOfBit(model, 0, 2)).toThrow("bit");
  expect(() => priceOfTree(model, 0, 4, 2)).toThrow("value");
  expect(() => priceOfReverseTree(model, 0, 4, 2)).toThrow("value");
  expect(() => priceOfSymbol(model, 0)).toThrow("a SymbolModel");
  expect(() => priceOfSymbol(new AdaptiveModel(4), 0.5)).toThrow("symbol");
});
