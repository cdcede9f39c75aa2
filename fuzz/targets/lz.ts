import { deepStrictEqual, ok } from "node:assert";
import { type CostModel, expandSequences, MatchStream, OptimalMatchFinder, OutputBuffer } from "bitloom/lz";
import * as lz4 from "../../examples/lz4.js";
import * as lzma from "../../examples/lzma.js";
import type { Random } from "../../support/random.js";
import { SHAPES } from "../../support/shapes.js";
import { type FuzzTarget, outcome } from "../target.js";

const MAX_OUTPUT = 20_000;

const texts = (): Uint8Array[] =>
  [30, 300, 1500].flatMap((length) => Object.values(SHAPES).map((shape) => shape(length)));

/** Any prices, with holes among the lengths and the distances. */
function anyCosts(random: Random): CostModel {
  const prices = Array.from({ length: 61 }, () => random(24) / 2);
  const price = (value: number): number => prices[value % prices.length];
  const withHoles = (period: number) => (value: number) => (value % period === 1 ? Infinity : price(value));
  return {
    literalCost: (byte) => 4 + price(byte),
    lengthCost: withHoles(1 + random(5)),
    distanceCost: withHoles(1 + random(5)),
    repeatCost: (rank, isAfterLiterals) => (rank === 0 && !isAfterLiterals ? Infinity : price(rank)),
    ...(random(2) === 0 && { literalRunCost: price }),
    ...(random(2) === 0 && { literalCostAt: (data: Uint8Array, at: number) => price(data[at - 1] ?? 0) }),
  };
}

const parser: FuzzTarget = {
  name: "optimal parser",
  seeds: texts,
  check(data, random) {
    const costs = random(4) === 0 ? undefined : anyCosts(random);
    const recentDistances = Array.from({ length: random(2) * random(5) }, () => 1 + random(300));
    const finder = new OptimalMatchFinder({
      costs,
      recentDistances,
      recentUpdate: random(2) === 0 ? "move" : "copy",
      windowSize: 8 + random(1 + random(2000)),
      minMatch: 2 + random(4),
      maxMatch: 5 + random(2) * random(2000),
      minDistance: 1 + random(2) * random(8),
      niceLength: 3 + random(1 + random(300)),
      searchDepth: 1 + random(30),
    });
    const stream = new MatchStream({ finder });
    const output = new OutputBuffer({ windowSize: finder.windowSize, length: data.length });
    while (output.length < data.length) {
      const chunk = data.subarray(output.length, output.length + 1 + random(2 * data.length));
      const sequences = stream.push(chunk);
      output.addSequences(sequences, sequences.gatherLiterals(chunk));
      for (const { matchLength, distance } of sequences) {
        if (matchLength === 0) break;
        ok(matchLength >= finder.minMatch && matchLength <= finder.maxMatch && distance >= finder.minDistance);
        ok(!costs || costs.lengthCost(matchLength) < Infinity, "a forbidden length");
        ok(!costs || recentDistances.length > 0 || costs.distanceCost(distance) < Infinity, "a forbidden distance");
      }
    }
    deepStrictEqual(Buffer.compare(output.finish(), data), 0);
    return true;
  },
};

/** The input is the literals, and each three of its first bytes are also a sequence. */
const expansion: FuzzTarget = {
  name: "expandSequences",
  seeds: () => [Uint8Array.of(3, 40, 2, 1, 4, 9, 0, 200, 30, 7, 7, 7)],
  check(input) {
    const count = Math.floor(input.length / 4);
    const column = (field: number): number[] => Array.from({ length: count }, (_, index) => input[3 * index + field]);
    const [literalLengths, matchLengths, distances] = [0, 1, 2].map(column);
    const output = outcome(() => expandSequences({ literalLengths, matchLengths, distances }, input));
    const literals = [...input];
    const plain: (number | undefined)[] = [];
    for (let index = 0; index < count; index++) {
      for (let left = literalLengths[index]; left > 0; left--) plain.push(literals.shift());
      for (let left = matchLengths[index]; left > 0; left--) plain.push(plain[plain.length - distances[index]]);
    }
    const isValid = !plain.includes(undefined) && !matchLengths.includes(0);
    deepStrictEqual(output instanceof Error ? undefined : [...output], isValid ? [...plain, ...literals] : undefined);
    return isValid;
  },
};

const example = (name: string, { compress, decompress }: typeof lz4): FuzzTarget => ({
  name: `example: ${name}`,
  seeds: () => texts().map((text) => compress(text)),
  check: (file) => !(outcome(() => decompress(file, MAX_OUTPUT)) instanceof Error),
});

export default [parser, expansion, example("lz4", lz4), example("lzma", lzma)];
