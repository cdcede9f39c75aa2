import { ok, strictEqual } from "node:assert";
import { bestGolombParameter, DecodeError, eliasGamma, MsbReader, readAll, rice, unary } from "bitloom";
import { outcome } from "../../fuzz/target.js";
import { seededRandom } from "../../support/random.js";
import type { ScaleCase } from "../scale-run.js";

export default [
  {
    name: "gamma and unary refuse a run of zeros",
    prepare(size) {
      const zeros = new Uint8Array(size);
      return () => {
        for (const code of [eliasGamma, unary])
          ok(outcome(() => code.read(new MsbReader(zeros))) instanceof DecodeError);
      };
    },
  },
  {
    name: "readAll of the shortest codewords",
    prepare(size) {
      const ones = new Uint8Array(size / 10).fill(0xff);
      return () => strictEqual(readAll(new MsbReader(ones), eliasGamma, new Uint8Array(ones.length * 8)).at(-1), 1);
    },
  },
  {
    name: "readAll of codewords too long for the tight loop",
    prepare(size) {
      const bytes = new Uint8Array(size).map((_, at) => (at % 5 === 4 ? 1 : 0));
      return () => strictEqual(readAll(new MsbReader(bytes), rice(0), new Uint8Array(size / 5)).at(-1), 39);
    },
  },
  {
    name: "bestGolombParameter of distinct values",
    prepare(size) {
      const random = seededRandom(1);
      const values = Float64Array.from({ length: size / 8 }, () => random(2 ** 20) * 2 ** 20 + random(2 ** 20));
      return () => ok(bestGolombParameter(values) > 2 ** 37);
    },
  },
] satisfies ScaleCase[];
