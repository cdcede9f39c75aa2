// Every integer code has one codeword for each value. So whatever is read must be written back as the same bits.
import { deepStrictEqual, ok, strictEqual } from "node:assert";
import {
  type BitReader,
  bigLeb128,
  bigSignedLeb128,
  bigVarint,
  type Code,
  DecodeError,
  ExtraBits,
  HuffmanCode,
  interpolative,
  limitLength,
  type ReaderOptions,
  readAll,
  unary,
  zigzag,
} from "bitloom";
import { CODES, encodeAll, ORDERS, type StreamOrder, takenBy } from "../../support/integer-catalogue.js";
import type { Random } from "../../support/random.js";
import { type FuzzTarget, outcome } from "../target.js";

const orders = Object.values(ORDERS);

function expectSameBits(left: BitReader, right: BitReader, length: number): void {
  for (let done = 0; done < length; done += 24) {
    const width = Math.min(24, length - done);
    strictEqual(left.readBits(width), right.readBits(width));
  }
}

function checkStream<T>(order: StreamOrder, code: Code<T>, bytes: Uint8Array, count: number): boolean {
  const open = (options?: ReaderOptions): BitReader => new order.Reader(bytes, options);
  const reader = outcome(open);
  if (reader instanceof DecodeError) return false;
  const values: T[] = [];
  let end = 0;
  const failure = outcome(() => {
    for (; values.length < count; end = reader.bitPosition) values.push(code.read(reader));
  });
  strictEqual(reader.bitPosition, end);
  strictEqual(
    values.reduce((bits, value) => bits + code.bitLength(value), 0),
    end,
  );
  expectSameBits(open(), new order.Reader(encodeAll(order, code, values)), end);

  const bulk = open({ overflow: "flag" });
  const all = outcome(() => readAll(bulk, code, new Array<T>(count)));
  strictEqual(bulk.bitPosition, failure ? 0 : end);
  if (!failure) deepStrictEqual(all, values);
  else if (failure.code === "truncated") ok(bulk.overflowed && !(all instanceof DecodeError));
  else deepStrictEqual(all instanceof DecodeError && [all.code, all.bitOffset], [failure.code, failure.bitOffset]);
  return !failure;
}

/** An input's first two bytes choose the code and the order. */
function target<T>(
  name: string,
  codes: Code<T>[],
  count: number,
  make: (code: Code<T>, random: Random) => T,
): FuzzTarget {
  return {
    name,
    seeds: (random) =>
      codes.flatMap((code, codeIndex) =>
        orders.map((order, orderIndex) => {
          const values = Array.from({ length: count }, () => make(code, random));
          return Uint8Array.of(codeIndex, orderIndex, ...encodeAll(order, code, values));
        }),
      ),
    check: (input) =>
      input.length >= 2 &&
      checkStream(orders[input[1] % orders.length], codes[input[0] % codes.length], input.subarray(2), count),
  };
}

function someInteger(code: Code, random: Random): number {
  const magnitude = random(2 ** random(random(4) === 0 ? 54 : 10));
  return takenBy(code, [random(2) ? magnitude : 0 - magnitude, magnitude, 1])[0];
}

function someBigint(_code: unknown, random: Random): bigint {
  return ((BigInt(random(2 ** 31)) << 32n) | BigInt(random(2 ** 32))) >> BigInt(random(64));
}

function extraBitsCodes(): Code[] {
  const table = ExtraBits.fromTable({ bases: 0, widths: [0, 0, 1, 2, 5, 12] });
  const codewords = ["11", "010", "0000001", "1011111111111110", "100", "011", "001"];
  return [HuffmanCode.fromCodewords(codewords), limitLength(unary, 8)].map((symbols) => table.over(symbols));
}

function someList(_code: unknown, random: Random): ArrayLike<number> {
  let value = -1;
  return Array.from({ length: 12 }, () => (value += 1 + random(2) * random(80)));
}

export default [
  target("integer codes", Object.values(CODES), 40, someInteger),
  target(
    "varints of 64 bits",
    [bigLeb128, bigSignedLeb128, zigzag(bigLeb128), bigVarint(1), bigVarint(27)],
    6,
    someBigint,
  ),
  target("a symbol plus extra bits", extraBitsCodes(), 30, (_code, random) => random(2 ** random(13))),
  target<ArrayLike<number>>(
    "interpolative lists",
    [interpolative(1000), interpolative(1000, { count: 12 }), interpolative(2 ** 53, { maxCount: 500 })],
    3,
    someList,
  ),
];
