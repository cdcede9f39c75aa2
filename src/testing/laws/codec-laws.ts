import fc, { type Arbitrary } from "fast-check";
import { checkBoolean, checkFunction, checkOptions, mustBe } from "../../bitio/arguments.js";
import { compressibleBytes, skewedSymbols } from "../arbitraries.js";
import { type Damage, damaged, damages } from "../damage.js";
import { demand, demandBytes, demandSame, type Evidence, showBytes } from "./evidence.js";
import {
  checkLaws,
  cutsBelow,
  isDecodeError,
  type Law,
  type LawOptions,
  law,
  type Outcome,
  outcomeOfTrial,
  settled,
  type Trial,
} from "./law.js";
import { type LongInput, longInputs } from "./long-inputs.js";

/** A synchronous compressor and its decompressor. */
export interface Codec {
  compress(data: Uint8Array): Uint8Array;
  decompress(compressed: Uint8Array): Uint8Array;
}

/** A compressor and its decompressor, of which either may give a promise. */
export interface AsyncCodec {
  compress(data: Uint8Array): Uint8Array | PromiseLike<Uint8Array>;
  decompress(compressed: Uint8Array): Uint8Array | PromiseLike<Uint8Array>;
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
  /**
   * What to compress. The default mixes `compressibleBytes`, `skewedSymbols` and a few arbitrary bytes; `round-trip`
   * then also gets long runs, far repeats and lengths around 2^16 and 2^17.
   */
  data?: Arbitrary<Uint8Array>;
  /** Whether the format promises to notice corruption. The default is false. */
  checksummed?: boolean;
  /** Whether an error is the codec's way to refuse bad input. The default asks for a `DecodeError`. */
  isRefusal?: (error: unknown) => boolean;
}

const ORIGINAL_BYTES_SHOWN = 32;

/**
 * Holds a compress/decompress pair to its laws. It works under any test runner, as it only returns or throws. For an
 * asynchronous pair it gives a promise, which must be awaited.
 *
 * @throws LawError with the law and a shrunk counterexample.
 * @example
 * checkCodecLaws({ compress: gzip, decompress: gunzip }, { checksummed: true });
 */
export function checkCodecLaws(codec: Codec, options?: CodecLawOptions): void;
export function checkCodecLaws(codec: AsyncCodec, options?: CodecLawOptions): Promise<void>;
export function checkCodecLaws(codec: AsyncCodec, options?: CodecLawOptions): Promise<void> | undefined {
  const { data, checksummed = false, isRefusal = isDecodeError, ...rest } = checkOptions(options);
  if (typeof codec?.compress !== "function" || typeof codec.decompress !== "function") {
    throw new TypeError(mustBe("codec", "an object with compress and decompress", codec));
  }
  if (data !== undefined && typeof data?.generate !== "function") {
    throw new TypeError(mustBe("data", "a fast-check arbitrary", data));
  }
  checkFunction("isRefusal", isRefusal);
  checkBoolean("checksummed", checksummed);
  const onCodec = <Case>(
    name: CodecLaw,
    cases: Law<CodecLaw, Case>["cases"],
    expected: string,
    holds: (subject: Subject, value: Case) => Trial,
  ): Law<CodecLaw> =>
    law({ name, expected, cases, holds: (value, evidence) => holds(new Subject(codec, isRefusal, evidence), value) });
  const short = data ?? anyData();
  const givenBack = "decompress gives back what compress was given";
  return checkLaws<CodecLaw>(
    [
      onCodec("round-trip", short, givenBack, roundTrip),
      ...(data ? [] : [onCodec("round-trip", longInputs(), givenBack, longRoundTrip)]),
      onCodec("any-view", short, "a view into a larger buffer works as a copy of it does", anyView),
      onCodec("input-untouched", short, "neither function changes its input", inputUntouched),
      onCodec(
        "independent-calls",
        fc.tuple(short, short),
        "each result is new, and depends on its input alone",
        independentCalls,
      ),
      onCodec("cut-refused", short, "a refusal of a stream that is cut short", cutRefused),
      onCodec(
        "bad-input",
        fc.tuple(damages(2 ** 13), short),
        `${checksummed ? "the original" : "bytes"} or a refusal for a corrupt stream, and no harm to the next call`,
        (subject, [damage, original]) => badInput(subject, original, damage, checksummed),
      ),
    ],
    rest,
  );
}

function anyData(): Arbitrary<Uint8Array> {
  return fc.oneof(fc.uint8Array({ maxLength: 3 }), compressibleBytes(), compressibleBytes(), skewedSymbols());
}

/** The codec, as one case calls it. */
class Subject {
  constructor(
    private readonly codec: AsyncCodec,
    private readonly isRefusal: (error: unknown) => boolean,
    readonly evidence: Evidence,
  ) {}

  /** Passes `input` itself, and returns the result itself. */
  *call(name: keyof Codec, input: Uint8Array): Trial<Uint8Array> {
    this.evidence.actor = name;
    const result = yield* settled(this.codec[name](input));
    demandBytes(`the result of ${name}`, result);
    return result;
  }

  /** Copies on both sides, so that one fault breaks one law. */
  *onCopy(name: keyof Codec, input: Uint8Array): Trial<Uint8Array> {
    return copy(yield* this.call(name, copy(input)));
  }

  /** Decompresses a stream that is not what `compress` gave for `original`. */
  *onBadStream(stream: Uint8Array, fault: string, original: Uint8Array): Trial<Outcome<Uint8Array>> {
    const { evidence } = this;
    evidence.exhibits = () => ({
      stream: `${showBytes(stream)}; ${fault}`,
      original: showBytes(original, ORIGINAL_BYTES_SHOWN),
    });
    evidence.adviceIfThrown = "If that error is how the codec refuses its input, pass an isRefusal that accepts it.";
    const outcome = yield* outcomeOfTrial(this.onCopy("decompress", stream), this.isRefusal);
    evidence.adviceIfThrown = undefined;
    return outcome;
  }

  /** Each function, with a valid input for it. */
  *inputsFrom(original: Uint8Array): Trial<[keyof Codec, Uint8Array][]> {
    return [
      ["compress", original],
      ["decompress", yield* this.onCopy("compress", original)],
    ];
  }
}

function* roundTrip(subject: Subject, original: Uint8Array): Trial {
  const compressed = yield* subject.onCopy("compress", original);
  demandSame(yield* subject.onCopy("decompress", compressed), original, "the decompressed data");
}

function* longRoundTrip(subject: Subject, { description, bytes }: LongInput): Trial {
  const { evidence } = subject;
  evidence.counterexample = bytes;
  evidence.exhibits = () => ({ input: `${description}: ${showBytes(bytes, ORIGINAL_BYTES_SHOWN)}` });
  evidence.advice = "Look for a length, count or distance that wraps. If the codec is for short data only, pass data.";
  yield* roundTrip(subject, bytes);
}

function* anyView(subject: Subject, original: Uint8Array): Trial {
  subject.evidence.advice = "Wherever the buffer of an input is used, use its byteOffset and byteLength too.";
  const compressed = copy(yield* subject.call("compress", viewInside(original)));
  demandSame(yield* subject.onCopy("decompress", compressed), original, "the data compressed from a view");
  demandSame(yield* subject.call("decompress", viewInside(compressed)), original, "the data decompressed from a view");
}

function* inputUntouched(subject: Subject, original: Uint8Array): Trial {
  for (const [name, bytes] of yield* subject.inputsFrom(original)) {
    const input = copy(bytes);
    yield* subject.call(name, input);
    demandSame(input, bytes, `the input of ${name}`);
  }
}

function* independentCalls(subject: Subject, [original, other]: Uint8Array[]): Trial {
  const { evidence } = subject;
  evidence.exhibits = () => ({ input: showBytes(original), "other input": showBytes(other) });
  evidence.advice = "Return a copy (slice, not subarray) of scratch memory or of the input, and reset all state.";
  const others = yield* subject.inputsFrom(other);
  for (const [index, [name, bytes]] of (yield* subject.inputsFrom(original)).entries()) {
    const input = copy(bytes);
    const result = yield* subject.call(name, input);
    const expected = copy(result);
    yield* subject.onCopy(name, others[index][1]);
    demandSame(result, expected, `after another call, the result of ${name}`);
    input.fill(0xa5);
    demandSame(result, expected, `after its input was reused, the result of ${name}`);
    result.fill(0x5a);
    demandSame(yield* subject.onCopy(name, bytes), expected, `the second result of ${name} for the same input`);
  }
}

function* cutRefused(subject: Subject, original: Uint8Array): Trial {
  const compressed = yield* subject.onCopy("compress", original);
  subject.evidence.advice = 'If the format has neither a length nor an end mark, pass skip: ["cut-refused"].';
  for (const cut of cutsBelow(compressed.length)) {
    const part = `the first ${cut} of ${compressed.length} bytes`;
    const { refused } = yield* subject.onBadStream(compressed.subarray(0, cut), part, original);
    demand(refused, () => `decompress accepted ${part}`);
  }
}

function* badInput(subject: Subject, original: Uint8Array, damage: Damage, checksummed: boolean): Trial {
  const { evidence } = subject;
  const compressed = yield* subject.onCopy("compress", original);
  const [corrupt, fault] = damaged(compressed, damage);
  evidence.counterexample = { original, corrupt };
  const outcome = yield* subject.onBadStream(corrupt, fault, original);
  evidence.advice = "If the format does not promise to notice corruption, leave out checksummed.";
  if (checksummed && !outcome.refused) demandSame(outcome.value, original, "the output of a corrupt stream");
  evidence.advice = "Reset all state at the start of a call, as the one before may have ended in an error.";
  const again = subject.onCopy("decompress", yield* subject.onCopy("compress", original));
  demandSame(yield* again, original, "the data decompressed after a corrupt stream");
}

function copy(bytes: Uint8Array): Uint8Array {
  return new Uint8Array(bytes);
}

/** The same bytes at an odd offset of a larger buffer. */
function viewInside(bytes: Uint8Array): Uint8Array {
  const view = new Uint8Array(bytes.length + 16).fill(0xa5).subarray(3, 3 + bytes.length);
  view.set(bytes);
  return view;
}
