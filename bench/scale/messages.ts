import { throws } from "node:assert";
import { type Code, LsbReader } from "bitloom";
import { array, optional, ranged, recursive, tuple } from "bitloom/message";
import type { ScaleCase } from "../scale-run.js";

/** Input of all ones asks for the longest array, and for one more level, every time. */
function refusedCase(name: string, describe: () => Code<unknown>, code: string): ScaleCase {
  return {
    name,
    prepare(size: number): () => void {
      const bytes = new Uint8Array(size).fill(0xff);
      return () => throws(() => describe().read(new LsbReader(bytes)), { code });
    },
  };
}

const fives = (): Code<unknown> => array(ranged(5, 5), { maxLength: 65535 });

export default [
  refusedCase(
    "messages: arrays of arrays of no bits",
    () => array(fives(), { maxLength: 2 ** 32 - 1 }),
    "length-limit",
  ),
  refusedCase(
    "messages: a list of such arrays",
    () => recursive((self) => tuple(fives(), optional(self))),
    "length-limit",
  ),
  refusedCase(
    "messages: a tree without leaves",
    () => recursive((self) => array(self, { maxLength: 255 })),
    "depth-limit",
  ),
] satisfies ScaleCase[];
