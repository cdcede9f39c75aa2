import fc, { type Arbitrary } from "fast-check";
import { checkChoice, checkOptions, mustBe } from "../../bitio/arguments.js";
import type { OverflowMode } from "../../bitio/conventions.js";
import { OverflowError } from "../../bitio/errors.js";
import type { BitReader } from "../../bitio/readers/reader.js";
import { writeRun } from "../../bitio/runs.js";
import { BitCounter } from "../../bitio/writers/bit-counter.js";
import { type Code, checkCode } from "../../codes/code.js";
import { compressibleBytes } from "../arbitraries.js";
import { demand, type Evidence, show } from "./evidence.js";
import { checkLaws, cutsBelow, isDecodeError, type Law, type LawOptions, outcomeOf } from "./law.js";
import { sameValue } from "./same-value.js";
import {
  type AnyWriter,
  framed,
  type StreamKind,
  type StreamName,
  stopEndlessReads,
  streamKinds,
  writeCodeword,
} from "./stream-kinds.js";

/**
 * - `round-trip`: `read` gives the value back and stops at the codeword's end, on every stream and alignment.
 * - `bit-length`: `bitLength` is what `write` takes.
 * - `cut-refused`: a cut codeword is a `DecodeError`.
 * - `whole-or-nothing`: a write that does not fit, or a read that fails, leaves the position as it was.
 * - `overflow-flag`: under `overflow: "flag"` these set the flag instead, and neither throw nor loop.
 * - `bad-input`: any bits give a value or a `DecodeError`.
 */
export type CodeLaw = "round-trip" | "bit-length" | "cut-refused" | "whole-or-nothing" | "overflow-flag" | "bad-input";

/** How `checkCodeLaws` runs. */
export interface CodeLawOptions<T> extends LawOptions<CodeLaw> {
  /** For a lossy code. The default is structural equality. */
  equals?: (read: T, written: T) => boolean;
  /** The streams that the code is meant for, such as `["msb"]`. The default is all four. */
  streams?: readonly StreamName[];
}

const WORDING: Record<CodeLaw, { expected: string; advice?: string }> = {
  "round-trip": {
    expected: "read gives the input back, and takes the bits that write gave",
    advice: "If the code is lossy, pass equals.",
  },
  "bit-length": { expected: "bitLength is the number of bits that write takes" },
  "cut-refused": {
    expected: "a DecodeError for a codeword that is cut short",
    advice: "peekBits gives zeros past the end; take the bits with skip or readBits, which throw there.",
  },
  "whole-or-nothing": {
    expected: "a write that does not fit, or a read that fails, throws and leaves the position as it was",
    advice: "atomic(code) takes back the fields before the one that failed.",
  },
  "overflow-flag": {
    expected: 'under overflow: "flag", going past the end sets overflowed, and neither throws, loops nor moves',
    advice:
      "An overflowed reader gives zeros. Test reader.overflowed before validating a value, and in each loop; atomic(code) restores the position.",
  },
  "bad-input": {
    expected: "a value or a DecodeError, whatever the bits",
    advice: "Check each width, count and index that comes from the stream, and throw a DecodeError for a bad one.",
  },
};

/** Far enough from both ends of a stream for its fast paths to be taken. */
const MARGIN = 40;

/**
 * Holds `code` to the laws of a `Code` on `values`. It works under any test runner, as it only returns or throws.
 *
 * @throws LawError with the law and a shrunk counterexample.
 * @example
 * checkCodeLaws(rice(3), edgeValues(rice(3)));
 */
export function checkCodeLaws<T>(code: Code<T>, values: Arbitrary<T>, options?: CodeLawOptions<T>): void {
  const { equals = sameValue, streams, ...rest } = checkOptions(options);
  checkCode(code);
  if (typeof values?.generate !== "function") throw new TypeError(mustBe("values", "a fast-check arbitrary", values));
  const kinds = chooseStreams(streams);
  const onEveryStream = <Case>(
    name: CodeLaw,
    cases: Arbitrary<Case>,
    holds: (kind: StreamKind, code: Code<T>, value: Case) => void,
  ): Law<CodeLaw, Case> => ({
    name,
    expected: WORDING[name].expected,
    cases,
    holds(value, evidence) {
      evidence.advice = WORDING[name].advice;
      for (const kind of kinds) {
        evidence.actor = `on the ${kind.name} stream, the code`;
        try {
          holds(kind, code, value);
        } catch (fault) {
          if (name === "round-trip") adviseStreams(evidence, kinds, (other) => holds(other, code, value));
          throw fault;
        }
      }
    },
  });
  checkLaws<CodeLaw>(
    [
      onEveryStream("round-trip", values, (kind, _, value) => roundTrip(kind, code, value, equals)),
      onEveryStream("bit-length", values, trueLength),
      onEveryStream("cut-refused", values, cutRefused),
      onEveryStream("whole-or-nothing", values, wholeOrNothing),
      onEveryStream("overflow-flag", values, overflowFlag),
      onEveryStream("bad-input", noise(), badInput),
    ],
    rest,
  );
}

function chooseStreams(streams: readonly StreamName[] | undefined): StreamKind[] {
  const kinds = streamKinds();
  if (streams === undefined) return kinds;
  if (!Array.isArray(streams)) throw new TypeError(mustBe("streams", "an array of stream names", streams));
  if (streams.length === 0) throw new RangeError("streams must name at least one stream, got none");
  const names = kinds.map(({ name }) => name);
  return streams.map((name) => kinds[names.indexOf(checkChoice("each name in streams", name, names))]);
}

/** A value that comes back on some streams only is the mark of a code for one bit order. */
function adviseStreams(evidence: Evidence, kinds: StreamKind[], holds: (kind: StreamKind) => void): void {
  const isAnyError = (): boolean => true;
  const sound = kinds.filter((kind) => !outcomeOf(() => holds(kind), isAnyError).refused).map(({ name }) => name);
  if (sound.length === 0) return;
  const option = `streams: ["${sound[0]}"]`;
  evidence.advice = `This value passes on ${sound.join(", ")}. If the code is for one bit order, pass ${option}.`;
}

function roundTrip<T>(kind: StreamKind, code: Code<T>, value: T, equals: (read: T, written: T) => boolean): void {
  for (let alignment = 0; alignment < 8; alignment++) {
    for (const margin of [0, MARGIN]) {
      // A stack is filled from its far end, so there the bits after the codeword set its alignment.
      const before = margin + (kind.name === "backward" && margin ? 0 : alignment);
      const after = margin && margin + alignment;
      const where = `on the ${kind.name} stream after ${before} bits`;
      const { bytes, length } = framed(kind, code, value, before, after);
      const reader = new kind.Reader(bytes, { bitLength: before + length + after });
      demand(reader.readBits(before) === 2 ** before - 1, () => `${where}, write changed its neighbours`);
      const read = code.read(reader);
      demand(equals(read, value), () => `${where}, read gave ${show(read)}`);
      const taken = reader.bitPosition - before;
      demand(taken === length, () => `${where}, write gave ${length} bits and read took ${taken}`);
      demand(reader.readBits(after) === 2 ** after - 1, () => `${where}, write changed its neighbours`);
    }
  }
}

function trueLength<T>(kind: StreamKind, code: Code<T>, value: T): void {
  const stated = code.bitLength(value);
  const counter = new BitCounter();
  code.write(counter, value);
  const lengths = [counter.bitPosition, ...[0, 3].map((before) => framed(kind, code, value, before, before).length)];
  for (const length of lengths) demand(length === stated, () => `bitLength gave ${stated}, but write took ${length}`);
}

/** Readers that stand before a part of the codeword, with the length of that part. */
function* cutReaders<T>(
  kind: StreamKind,
  code: Code<T>,
  value: T,
  overflow: OverflowMode,
): Iterable<[BitReader, number]> {
  const { bytes, length } = framed(kind, code, value, 5, MARGIN);
  for (const cut of cutsBelow(length)) {
    const reader = new kind.Reader(bytes, { bitLength: 5 + cut, overflow });
    reader.skip(5);
    yield [reader, cut];
  }
}

/** A writer of a fixed buffer with `room` bits left, or fewer if stuffing takes some. */
function crampedWriter(kind: StreamKind, room: number, overflow: OverflowMode): AnyWriter {
  const writer = new kind.Writer({ buffer: new Uint8Array(Math.ceil(room / 8) + 1), overflow });
  writeRun(writer, 0, writer.bitsLeft - room);
  return writer;
}

function cutRefused<T>(kind: StreamKind, code: Code<T>, value: T): void {
  for (const [reader, cut] of cutReaders(kind, code, value, "throw")) {
    const { refused } = outcomeOf(() => code.read(reader), isDecodeError);
    demand(refused, () => `on the ${kind.name} stream, read accepted a codeword cut to ${cut} bits`);
  }
}

function demandUnmoved(kind: StreamKind, stream: AnyWriter | BitReader, start: number, failure: string): void {
  const moved = stream.bitPosition - start;
  demand(moved === 0, () => `on the ${kind.name} stream, a ${failure} moved it by ${moved} bits`);
}

function wholeOrNothing<T>(kind: StreamKind, code: Code<T>, value: T): void {
  for (const [reader] of cutReaders(kind, code, value, "throw")) {
    const start = reader.bitPosition;
    const { refused } = outcomeOf(() => code.read(reader), isDecodeError);
    if (refused) demandUnmoved(kind, reader, start, "failed read");
  }
  const { length } = framed(kind, code, value, 0, 0);
  for (const room of cutsBelow(length)) {
    const writer = crampedWriter(kind, room, "throw");
    const start = writer.bitPosition;
    const { refused } = outcomeOf(
      () => writeCodeword(writer, code, value),
      (error) => error instanceof OverflowError,
    );
    demand(refused, () => `on the ${kind.name} stream, ${length} bits in room for ${room} gave no OverflowError`);
    demandUnmoved(kind, writer, start, "failed write");
  }
  // An exact fit is no overflow.
  if (kind.name !== "jpeg2000") writeCodeword(crampedWriter(kind, length, "throw"), code, value);
}

function overflowFlag<T>(kind: StreamKind, code: Code<T>, value: T): void {
  const demandFlagged = (stream: AnyWriter | BitReader, action: string, act: () => void): void => {
    const start = stream.bitPosition;
    // The second time, the flag is set from the start.
    for (let time = 0; time < 2; time++) {
      act();
      demand(stream.overflowed, () => `on the ${kind.name} stream, a ${action} past the end left overflowed false`);
      demandUnmoved(kind, stream, start, `flagged ${action}`);
    }
  };
  for (const [reader, cut] of cutReaders(kind, code, value, "flag")) {
    stopEndlessReads(reader);
    demandFlagged(reader, "read", () => code.read(reader));
    const writer = crampedWriter(kind, cut, "flag");
    demandFlagged(writer, "write", () => writeCodeword(writer, code, value));
  }
}

function noise(): Arbitrary<Uint8Array> {
  // Long runs of one bit lead to the largest lengths and counts.
  const runs = fc.array(fc.oneof(fc.constantFrom(0, 0, 0xff), fc.nat(255)), { maxLength: 48, size: "max" });
  return fc.oneof(
    runs.map((bytes) => Uint8Array.from(bytes)),
    compressibleBytes({ maxLength: 256 }),
  );
}

function badInput<T>(kind: StreamKind, code: Code<T>, bytes: Uint8Array): void {
  outcomeOf(() => {
    const reader = new kind.Reader(bytes);
    for (let count = 0; count < 4; count++) code.read(reader);
  }, isDecodeError);
}
