import {
  type ByteSource,
  badNumber,
  checkInteger,
  checkLimit,
  checkOptions,
  mustBe,
  toBytes,
} from "../../bitio/arguments.js";
import { DecodeError } from "../../bitio/errors.js";
import { checkNumbers } from "../entropy/models/symbols.js";
import { copyBytes, MAX_SPAN } from "./sequences.js";

/** The options of an `OutputBuffer` and of `expandSequences`. */
export interface OutputBufferOptions {
  /** Bytes that matches may refer to, as if they came before the output. */
  dictionary?: ByteSource;
  /** The greatest distance. The default is no limit. */
  windowSize?: number;
  /** The length that the stream declares. Any other is a `length-mismatch`. */
  length?: number;
  /** More output is an `output-limit`. The default is 1 GiB. */
  maxOutputLength?: number;
  /** Errors take their `bitOffset` from this. Without it, that is 0. */
  reader?: { readonly bitOffset: number };
}

/** Sequences as a decoder has read them. A `Sequences` will do. */
export interface SequenceColumns {
  /** The default is the length of `literalLengths`, which the other two must share. */
  readonly count?: number;
  readonly literalLengths: ArrayLike<number>;
  readonly matchLengths: ArrayLike<number>;
  readonly distances: ArrayLike<number>;
}

const FIRST_CAPACITY = 256;

/** From this length up, the engine copies a match faster than a loop does. */
const LONG_MATCH = 24;

/** Any integer may have come from a stream. Anything else is the caller's mistake. */
function checkField(name: string, value: number): void {
  if (!Number.isInteger(value)) throw badNumber(name, "an integer", value);
}

/**
 * The output of an LZ decoder. It takes literals and matches as they are read, and throws a `DecodeError` at any that
 * cannot be, before it adds a byte of them. It grows only as it fills, whatever length is declared.
 *
 * @example
 * const output = new OutputBuffer({ windowSize: 65535 });
 * output.addLiterals(Uint8Array.of(1, 2));
 * output.addMatch(3, 2);
 * output.finish(); // 1, 2, 1, 2, 1
 */
export class OutputBuffer {
  /** The dictionary, and from `start` to `end` the output. */
  private bytes: Uint8Array<ArrayBuffer>;
  private readonly start: number;
  private end: number;
  /** The first byte that a match may copy. */
  private oldest = 0;
  private readonly windowSize: number;
  private readonly declaredLength: number | undefined;
  private readonly maxOutputLength: number;
  private readonly reader: OutputBufferOptions["reader"];

  constructor(options?: OutputBufferOptions) {
    const { dictionary, windowSize = Infinity, length, maxOutputLength = MAX_SPAN, reader } = checkOptions(options);
    this.windowSize = checkLimit("windowSize", windowSize);
    this.maxOutputLength = checkLimit("maxOutputLength", maxOutputLength);
    if (length !== undefined) checkField("length", length);
    this.declaredLength = length;
    if (reader !== undefined && typeof reader?.bitOffset !== "number") {
      throw new TypeError(mustBe("reader", "an object with a bitOffset", reader));
    }
    this.reader = reader;
    const history = dictionary === undefined ? new Uint8Array(0) : toBytes("dictionary", dictionary);
    this.bytes = history.slice(Math.max(0, history.length - windowSize));
    this.start = this.end = this.bytes.length;
  }

  /** How many bytes have been added. */
  get length(): number {
    return this.end - this.start;
  }

  /** The byte `distance` back, as a context for the next: 1 is the last. Before the first, it is 0. */
  byteBack(distance: number): number {
    const at = this.end - checkInteger("distance", distance, 1);
    return at < this.oldest ? 0 : this.bytes[at];
  }

  /** Adds one byte. */
  addLiteral(byte: number): void {
    checkInteger("byte", byte, 0, 255);
    this.reserve(1);
    this.bytes[this.end++] = byte;
  }

  /** Adds bytes as they are. */
  addLiterals(literals: ByteSource): void {
    const bytes = toBytes("literals", literals);
    this.addRun(bytes, 0, bytes.length);
  }

  /** Copies `length` bytes from `distance` back. A length above the distance repeats them. */
  addMatch(length: number, distance: number): void {
    checkField("length", length);
    checkField("distance", distance);
    const reach = Math.min(this.end - this.oldest, this.windowSize);
    if (length < 1 || distance < 1 || distance > reach) throw this.badMatch(length, distance, reach);
    this.reserve(length);
    const { bytes } = this;
    const from = this.end - distance;
    const end = this.end + length;
    if (length < LONG_MATCH) {
      for (let at = this.end; at < end; at++) bytes[at] = bytes[at - distance];
    } else {
      // Each copy doubles what there is to copy from.
      for (let at = this.end; at < end; at += at - from)
        bytes.copyWithin(at, from, from + Math.min(at - from, end - at));
    }
    this.end = end;
  }

  /** Adds each sequence with its share of `literals`, and then the literals that are left. At a fault, it stops. */
  addSequences(sequences: SequenceColumns, literals: ByteSource): void {
    const count = checkColumns(sequences);
    const { literalLengths, matchLengths, distances } = sequences;
    const bytes = toBytes("literals", literals);
    let taken = 0;
    for (let index = 0; index < count; index++) {
      const run = literalLengths[index];
      checkField("a literal length", run);
      const left = bytes.length - taken;
      if (run < 0) throw this.fault("value-out-of-range", `sequence ${index} has ${run} literals`);
      if (run > left)
        throw this.fault("literals-overrun", `sequence ${index} has ${run} literals, but ${left} are left`);
      this.addRun(bytes, taken, run);
      taken += run;
      this.addMatch(matchLengths[index], distances[index]);
    }
    this.addRun(bytes, taken, bytes.length - taken);
  }

  /** Puts all that came before out of the matches' reach, as at the start of an independent block. */
  forgetHistory(): void {
    this.oldest = this.end;
  }

  /** A copy of the output, which must have the declared `length` if there is one. */
  finish(): Uint8Array<ArrayBuffer> {
    const { length, declaredLength = length } = this;
    if (length === declaredLength) return this.bytes.slice(this.start, this.end);
    throw this.fault("length-mismatch", `the output has ${length} bytes, but ${declaredLength} are declared`);
  }

  private addRun(source: Uint8Array, from: number, length: number): void {
    this.reserve(length);
    copyBytes(this.bytes, this.end, source, from, length);
    this.end += length;
  }

  /** The array never has room beyond a limit, so only growing it need look at them. */
  private reserve(more: number): void {
    if (this.end + more > this.bytes.length) this.grow(this.length + more);
  }

  private grow(length: number): void {
    const { declaredLength = Infinity, maxOutputLength } = this;
    if (length > declaredLength) {
      throw this.fault("length-mismatch", `the output is longer than the ${declaredLength} bytes that are declared`);
    }
    if (length > maxOutputLength) {
      throw this.fault("output-limit", `the output is longer than maxOutputLength, which is ${maxOutputLength}`);
    }
    const capacity = Math.min(Math.max(length, 2 * this.end, FIRST_CAPACITY), declaredLength, maxOutputLength);
    let larger: Uint8Array<ArrayBuffer>;
    try {
      larger = new Uint8Array(this.start + capacity);
    } catch {
      throw this.fault("output-limit", `there is no memory for ${length} bytes of output`);
    }
    larger.set(this.bytes.subarray(0, this.end));
    this.bytes = larger;
  }

  private badMatch(length: number, distance: number, reach: number): DecodeError {
    const match = `the match at byte ${this.length} of the output`;
    if (length < 1) return this.fault("value-out-of-range", `${match} has a length of ${length}`);
    if (distance < 1) return this.fault("value-out-of-range", `${match} has a distance of ${distance}`);
    return this.fault("distance-too-far", `${match} has a distance of ${distance}, but ${reach} bytes are in reach`);
  }

  private fault(code: string, message: string): DecodeError {
    return new DecodeError(code, message, this.reader?.bitOffset ?? 0);
  }
}

/** Returns how many sequences there are. */
function checkColumns(sequences: SequenceColumns): number {
  const names = ["literalLengths", "matchLengths", "distances"] as const;
  for (const name of names) checkNumbers(`sequences.${name}`, sequences?.[name]);
  const count = checkInteger("sequences.count", sequences.count ?? sequences.literalLengths.length, 0);
  const most = sequences.count === undefined ? count : undefined;
  for (const name of names) checkInteger(`sequences.${name}.length`, sequences[name].length, count, most);
  return count;
}

/**
 * Turns sequences and their gathered literals back into bytes, with the checks of an `OutputBuffer`.
 *
 * @example
 * const sequences = findMatches(data);
 * expandSequences(sequences, sequences.gatherLiterals(data)); // data
 */
export function expandSequences(
  sequences: SequenceColumns,
  literals: ByteSource,
  options?: OutputBufferOptions,
): Uint8Array<ArrayBuffer> {
  const output = new OutputBuffer(options);
  output.addSequences(sequences, literals);
  return output.finish();
}
