import { deepStrictEqual, equal } from "node:assert";
import { type Code, DecodeError, LsbReader, LsbWriter, MsbReader, MsbWriter } from "bitloom";
import { cases } from "../../fixtures/makers/messages.js";
import { type FuzzTarget, outcome } from "../target.js";

const messages = Object.entries(cases);

/** These read several forms of one value, or round again when they write. */
const NOT_CANONICAL = /float|byte orders|compressed|delta|vector|direction|quaternion|rotation/;

function target(
  order: string,
  Writer: typeof LsbWriter | typeof MsbWriter,
  Reader: typeof LsbReader | typeof MsbReader,
): FuzzTarget {
  function written(code: Code<unknown>, value: unknown, lead: number): LsbWriter | MsbWriter {
    const writer = new Writer();
    writer.writeBits(lead, 8);
    code.write(writer, value);
    return writer;
  }

  return {
    name: `messages, ${order}`,
    // The first byte picks the message. Spare bytes after it let the quick paths run.
    seeds: () =>
      messages.flatMap(([, [code, value]], index) => {
        const bytes = written(code, value, index).finish();
        return [bytes, Uint8Array.from([...bytes, ...new Uint8Array(32)])];
      }),
    check(input) {
      if (input.length === 0) return false;
      const [name, [code]] = messages[input[0] % messages.length];
      const [strict, flagging] = [new Reader(input), new Reader(input, { overflow: "flag" })];
      strict.skip(8);
      flagging.skip(8);
      const value = outcome(() => code.read(strict));
      const flagged = outcome(() => code.read(flagging));
      equal(flagging.bitPosition, strict.bitPosition);
      if (value instanceof DecodeError) {
        equal(strict.bitPosition, 8);
        equal(flagging.overflowed, !(flagged instanceof DecodeError));
        return false;
      }
      deepStrictEqual(flagged, value);
      // Whatever is accepted can be written.
      const again = written(code, value, input[0]);
      if (!NOT_CANONICAL.test(name)) {
        equal(again.bitPosition, strict.bitPosition);
        deepStrictEqual(again.wholeBytes, input.subarray(0, again.bytePosition));
      }
      return true;
    },
  };
}

export default [target("LSB", LsbWriter, LsbReader), target("MSB", MsbWriter, MsbReader)];
