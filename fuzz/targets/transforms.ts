import { deepStrictEqual } from "node:assert";
import {
  bwt,
  byteShuffle,
  deltas,
  inverseBwt,
  inverseByteShuffle,
  inverseDeltas,
  inverseMoveToFront,
  inverseRunLengths,
  inverseSuffixArray,
  moveToFront,
  runLengths,
  suffixArray,
} from "bitloom/transforms";
import { SHAPES } from "../../support/shapes.js";
import { type FuzzTarget, outcome } from "../target.js";

const texts = (): Uint8Array[] => [6, 30, 240].flatMap((length) => Object.values(SHAPES).map((shape) => shape(length)));

const sorting: FuzzTarget = {
  name: "suffix array",
  seeds: texts,
  check(text, random) {
    const suffixes = suffixArray(text);
    const sorted = [...text.keys()].sort((a, b) => Buffer.compare(text.subarray(a), text.subarray(b)));
    deepStrictEqual([...suffixes], sorted);
    deepStrictEqual(inverseSuffixArray(inverseSuffixArray(suffixes)), suffixes);
    suffixes[random(text.length)] = random(text.length + 2) - 1;
    const isWhole = suffixes.join() === sorted.join();
    deepStrictEqual(outcome(() => inverseSuffixArray(suffixes)) instanceof Error, !isWhole);
    return true;
  },
};

/** The input is the index, in one byte, and then the column. What is accepted must be the transform of the output. */
const inverseOfForm = (form: "suffix" | "rotation"): FuzzTarget => ({
  name: `inverse BWT, ${form} form`,
  seeds: () =>
    texts()
      .map((text) => bwt(text, { form }))
      .map(({ index, bytes }) => Uint8Array.of(index, ...bytes)),
  check(input) {
    const column = input.slice(1);
    const text = outcome(() => inverseBwt(column, input[0] ?? 0, { form }));
    if (text instanceof Error) return false;
    const { bytes, index } = bwt(text, { form });
    deepStrictEqual([Buffer.compare(bytes, column), inverseBwt(bytes, index, { form })], [0, text]);
    return true;
  },
});

/** The first byte is the size of the alphabet, less 1. */
const places: FuzzTarget = {
  name: "inverse move-to-front",
  seeds: () => texts().map((text) => Uint8Array.of(Math.max(...text), ...moveToFront(text))),
  check(input) {
    const alphabet = Uint8Array.from({ length: (input[0] ?? 0) + 1 }, (_, place) => 7 * place + 1);
    const bytes = outcome(() => inverseMoveToFront(input.subarray(1), { alphabet }));
    if (bytes instanceof Error) return false;
    deepStrictEqual([...moveToFront(bytes, { alphabet })], [...input.subarray(1)]);
    return true;
  },
};

/** The input is both the values and their lengths. */
const runs: FuzzTarget = {
  name: "inverse run lengths",
  seeds: () => texts().filter(({ length }) => length <= 30),
  check(input) {
    const output = outcome(() => inverseRunLengths(input, input, { maxOutputLength: 6000 }));
    if (output instanceof Error) return false;
    deepStrictEqual(output, new Uint8Array(Buffer.concat(Array.from(input, (byte) => Buffer.alloc(byte, byte)))));
    const { values, lengths } = runLengths(output, { maxLength: 1 + input.length });
    deepStrictEqual(inverseRunLengths(values, lengths), output);
    return true;
  },
};

/** These have an inverse for any input. */
const filters: FuzzTarget = {
  name: "inverse deltas and shuffle",
  seeds: texts,
  check(input, random) {
    const Kind = [Uint8Array, Int16Array, Uint32Array, BigUint64Array][random(4)];
    const values = new Kind(new Uint8Array(input).buffer, 0, Math.floor(input.length / Kind.BYTES_PER_ELEMENT));
    const options = { stride: 1 + random(9), xor: random(2) === 0 };
    deepStrictEqual(deltas(inverseDeltas(values, options), options), values);
    const size = 1 + random(1 + random(300));
    deepStrictEqual(byteShuffle(inverseByteShuffle(input, size), size), new Uint8Array(input));
    return true;
  },
};

export default [sorting, inverseOfForm("suffix"), inverseOfForm("rotation"), places, runs, filters];
