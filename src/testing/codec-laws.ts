import fc, { type Arbitrary } from "fast-check";
import { checkBoolean, checkOptions, classOf, mustBe } from "../bitio/arguments.js";
import { compressibleBytes, corruptions, skewedSymbols } from "./arbitraries.js";
import { checkLaws, cutsBelow, demand, forAll, isDecodeError, type LawOptions, outcomeOf, show } from "./law.js";

/** A synchronous compressor and its decompressor. */
export interface Codec {
  compress(data: Uint8Array): Uint8Array;
  decompress(compressed: Uint8Array): Uint8Array;
}

/**
 * - `round-trip`: `decompress` gives the data back.
 * - `any-view`: both take a view at any offset, and see nothing outside it.
 * - `input-untouched`: neither changes its input.
 * - `independent-calls`: a result belongs to the caller, and does not depend on other calls.
 * - `cut-refused`: a cut stream is refused.
 * - `bad-input`: a corrupt stream gives bytes or a refusal; with `checksummed`, the right bytes or a refusal.
 */
export type CodecLaw =
  "round-trip" | "any-view" | "input-untouched" | "independent-calls" | "cut-refused" | "bad-input";

/** How `checkCodecLaws` runs. */
export interface CodecLawOptions extends LawOptions<CodecLaw> {
  /** What to compress. The default mixes `compressibleBytes`, `skewedSymbols` and a few arbitrary bytes. */
  data?: Arbitrary<Uint8Array>;
  /** Whether the format promises to notice corruption. The default is false. */
  checksummed?: boolean;
  /** Whether an error is the codec's way to refuse bad input. The default asks for a `DecodeError`. */
  isRefusal?: (error: unknown) => boolean;
}

/**
 * Holds a compress/decompress pair to its laws. It works under any test runner, as it only returns or throws.
 *
 * @throws LawError with the law and a shrunk counterexample.
 * @example
 * checkCodecLaws({ compress: gzip, decompress: gunzip }, { checksummed: true });
 */
export function checkCodecLaws(codec: Codec, options?: CodecLawOptions): void {
  const { data = anyData(), checksummed = false, isRefusal = isDecodeError, ...rest } = checkOptions(options);
  if (typeof codec?.compress !== "function" || typeof codec.decompress !== "function") {
    throw new TypeError(mustBe("codec", "an object with compress and decompress", codec));
  }
  checkBoolean("checksummed", checksummed);
  // Copies on both sides, so that one fault breaks one law.
  const compress = (bytes: Uint8Array): Uint8Array => copyOfResult("compress", codec.compress(copy(bytes)));
  const decompress = (bytes: Uint8Array): Uint8Array => copyOfResult("decompress", codec.decompress(copy(bytes)));
  const damaged = data.chain((original) => {
    return fc.record({ original: fc.constant(original), corrupt: corruptions(compress(original)) });
  });
  checkLaws<CodecLaw>(
    {
      "round-trip": forAll(data, (original) => {
        demandSame(decompress(compress(original)), original, "the decompressed data");
      }),
      "any-view": forAll(data, (original) => {
        const compressed = copy(codec.compress(viewInside(original)));
        demandSame(decompress(compressed), original, "the data compressed from a view");
        demandSame(codec.decompress(viewInside(compressed)), original, "the data decompressed from a view");
      }),
      "input-untouched": forAll(data, (original) => {
        for (const [name, bytes] of inputsOf(original, compress(original))) {
          const input = copy(bytes);
          codec[name](input);
          demandSame(input, bytes, `the input of ${name}`);
        }
      }),
      "independent-calls": forAll(fc.tuple(data, data), ([original, other]) => {
        for (const [name, bytes] of inputsOf(original, compress(original))) {
          independentCalls(name, (input) => codec[name](input), bytes, name === "compress" ? other : compress(other));
        }
      }),
      "cut-refused": forAll(data, (original) => {
        const compressed = compress(original);
        for (const cut of cutsBelow(compressed.length)) {
          const { refused } = outcomeOf(() => decompress(compressed.subarray(0, cut)), isRefusal);
          demand(refused, () => `decompress accepted the first ${cut} of ${compressed.length} bytes`);
        }
      }),
      "bad-input": forAll(damaged, ({ original, corrupt }) => {
        const outcome = outcomeOf(() => decompress(corrupt), isRefusal);
        if (checksummed && !outcome.refused) demandSame(outcome.value, original, "the output of a corrupt stream");
        demandSame(decompress(compress(original)), original, "the data decompressed after a corrupt stream");
      }),
    },
    rest,
  );
}

function anyData(): Arbitrary<Uint8Array> {
  return fc.oneof(fc.uint8Array({ maxLength: 3 }), compressibleBytes(), compressibleBytes(), skewedSymbols());
}

function inputsOf(original: Uint8Array, compressed: Uint8Array): [keyof Codec, Uint8Array][] {
  return [
    ["compress", original],
    ["decompress", compressed],
  ];
}

function independentCalls(name: string, call: Codec["compress"], bytes: Uint8Array, other: Uint8Array): void {
  const input = copy(bytes);
  const result = call(input);
  const expected = copy(result);
  call(copy(other));
  demandSame(result, expected, `after another call, the result of ${name}`);
  input.fill(0xa5);
  demandSame(result, expected, `after its input was reused, the result of ${name}`);
  result.fill(0x5a);
  demandSame(call(copy(bytes)), expected, `the second result of ${name} for the same input`);
}

function copy(bytes: Uint8Array): Uint8Array {
  return new Uint8Array(bytes);
}

function copyOfResult(name: string, result: Uint8Array): Uint8Array {
  demand(classOf(result) === "Uint8Array", () => mustBe(`the result of ${name}`, "a Uint8Array", result));
  return copy(result);
}

/** The same bytes at an odd offset of a larger buffer. */
function viewInside(bytes: Uint8Array): Uint8Array {
  const view = new Uint8Array(bytes.length + 16).fill(0xa5).subarray(3, 3 + bytes.length);
  view.set(bytes);
  return view;
}

function demandSame(actual: Uint8Array, expected: Uint8Array, what: string): void {
  demand(actual.length === expected.length, () => `${what} has ${actual.length} bytes, not ${expected.length}`);
  const at = expected.findIndex((byte, index) => actual[index] !== byte);
  demand(at < 0, () => `${what} has ${show(actual[at])} at byte ${at}, not ${expected[at]}`);
}
