import { deepStrictEqual } from "node:assert";
import { AdaptiveBitModel, AdaptiveModel, DecodeError, RangeDecoder, RangeEncoder } from "bitloom";
import { type FuzzTarget, outcome } from "../target.js";

const ROUNDS = 6;

function encode(seed: number): Uint8Array {
  const encoder = new RangeEncoder();
  const [bits, symbols] = [new AdaptiveBitModel(256), new AdaptiveModel(1000)];
  for (let round = 0; round < ROUNDS; round++) {
    encoder.encodeReverseTree(bits, 0, (seed * round) & 255, 8);
    encoder.encodeArray(symbols, [seed, round, 999]);
    encoder.encodeBits(seed * round, 20);
  }
  return encoder.finish();
}

/** What is decoded from `input` in chunks of `nextLength()` bytes, and then the code and offset of any error. */
function decode(input: Uint8Array, nextLength: () => number): unknown[] {
  const decoder = new RangeDecoder();
  const [bits, symbols] = [new AdaptiveBitModel(256), new AdaptiveModel(1000)];
  const results: unknown[] = [];
  let given = 0;
  const giveMore = (): void => {
    const start = given;
    given += nextLength();
    decoder.append(input.subarray(start, given));
  };
  const retry = (call: () => unknown): void => {
    let result = outcome(call);
    while (result instanceof DecodeError && result.code === "truncated" && given < input.length) {
      giveMore();
      result = outcome(call);
    }
    if (result instanceof DecodeError) throw result;
    results.push(result);
  };
  const error = outcome(() => {
    for (let round = 0; round < ROUNDS; round++) {
      const target = new Uint16Array(3);
      retry(() => decoder.decodeReverseTree(bits, 0, 8));
      retry(() => decoder.decodeArray(symbols, target));
      retry(() => decoder.decodeBits(20));
    }
    while (given < input.length) giveMore();
    decoder.expectEnd();
  });
  return [...results, error && `${error.code} ${error.bitOffset}`];
}

const inChunks: FuzzTarget = {
  name: "range decoder in chunks",
  seeds: () => [0, 1, 77, 999].map(encode),
  check(input, random) {
    const whole = decode(input, () => input.length);
    deepStrictEqual(
      decode(input, () => random(6)),
      whole,
    );
    return whole.at(-1) === undefined;
  },
};

export default [inChunks];
