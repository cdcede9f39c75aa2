import { deepStrictEqual } from "node:assert";
import * as bzip2 from "../../examples/bzip2.js";
import * as contextMixing from "../../examples/context-mixing.js";
import { SHAPES } from "../../support/shapes.js";
import { type FuzzTarget, outcome } from "../target.js";

const originals = [0, 5, 120].flatMap((length) => Object.values(SHAPES).map((shape) => shape(length)));

export default Object.entries({ bzip2, "context mixing": contextMixing }).flatMap(
  ([name, { compress, decompress }]): FuzzTarget[] => [
    {
      name: `${name} example: decoder`,
      seeds: () => originals.map((data) => compress(data)),
      check: (input) => !(outcome(() => decompress(input, 10_000)) instanceof Error),
    },
    {
      name: `${name} example: encoder`,
      seeds: () => originals,
      check(data) {
        deepStrictEqual(decompress(compress(data)), new Uint8Array(data));
        return true;
      },
    },
  ],
);
