import { type IntegerArray, mustBe } from "../../../bitio/arguments.js";
import { LsbReader } from "../../../bitio/readers/lsb-reader.js";
import type { BitReader } from "../../../bitio/readers/reader.js";
import { BitCounter } from "../../../bitio/writers/bit-counter.js";
import { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import type { BitWriter } from "../../../bitio/writers/writer.js";
import { type Code, readWhole, writeWhole } from "../../code.js";
import type { FieldOf } from "./members.js";
import { stash } from "./wide-fields.js";

/** The type of the values that a code writes and reads: `Infer<typeof player>`. */
export type Infer<C> = C extends Code<infer T> ? T : never;

/** What can be written for a value of type `T`: also read-only arrays, and typed arrays in place of lists of numbers. */
export type Input<T> = T extends readonly unknown[]
  ?
      | { readonly [K in keyof T]: Input<T[K]> }
      | (T[number] extends number ? IntegerArray | Float32Array | Float64Array : never)
  : T extends Record<string, unknown>
    ? { [K in keyof T]: Input<T[K]> }
    : Uint8Array<ArrayBuffer> extends T
      ? T | Uint8Array
      : T;

/** A `Code` that reads a `T`, and writes any `Input<T>`. */
export interface Schema<T> extends Code<T> {
  // Inference goes by the last overload.
  write(writer: BitWriter, value: Input<T>): void;
  write(writer: BitWriter, value: T): void;
  bitLength(value: Input<T>): number;
  bitLength(value: T): number;
}

/** Marks a small value that reaches no container and no code of the user's, so that it can go in a run of them. */
export interface Scalar {
  /** Its bits, or 0 if they vary. */
  width: number;
  /** Set if it is a single field. */
  fieldOf?: FieldOf;
  /** The bounds of a number that has them. */
  min?: number;
  max?: number;
}

/** What a message code is made of. `put` and `take` may stop half-way; the outermost code takes that back. */
export interface Parts<T> {
  put(writer: BitWriter, value: T): void;
  take(reader: BitReader): T;
  /** `put` for the number in `stash`, without boxing it. */
  putStashed?(writer: BitWriter): void;
  /** Whether the two are written as the same bits. Values that cannot be written are not. */
  same?(value: T, baseline: T): boolean;
  /** What a reader gets for an unchanged `baseline`, sharing no memory with it. */
  copy?(baseline: T): T;
  /** For a value that differs from its baseline. By default `put` and `take`, which then get the baseline too. */
  putChange?(writer: BitWriter, value: T, baseline: T): void;
  takeChange?(reader: BitReader, baseline: T): T;
  scalar?: Scalar;
}

let spareCounter: BitCounter | undefined;
let spare: Scratch | undefined;

/** A writer for values that are not on their way out, and a reader to get them back. */
interface Scratch {
  writer: LsbWriter;
  reader: LsbReader;
}

/** A larger scratch writer is left to the garbage collector. */
const MAX_SPARE_CAPACITY = 4096;

/** Lends an empty writer to `use`. A call from inside `use` gets another. */
export function withScratch<R>(use: (scratch: Scratch) => R): R {
  const scratch = spare ?? { writer: new LsbWriter(), reader: new LsbReader(new Uint8Array(0)) };
  spare = undefined;
  scratch.writer.reset();
  const result = use(scratch);
  if (scratch.writer.capacity <= MAX_SPARE_CAPACITY) spare = scratch;
  return result;
}

function fillByte(writer: LsbWriter, firstBit: number): void {
  writer.writeBits(firstBit, 8 - writer.pendingBits);
}

function rewritten<T>({ put, take }: Parts<T>, value: T): T {
  return withScratch(({ writer, reader }) => {
    put(writer, value);
    fillByte(writer, 0);
    reader.reset(writer.bytes);
    return take(reader);
  });
}

function writtenAlike<T>(put: Parts<T>["put"], value: T, baseline: T): boolean {
  return withScratch(({ writer }) => {
    let first: number;
    try {
      put(writer, value);
      fillByte(writer, 1);
      first = writer.at;
      put(writer, baseline);
      fillByte(writer, 1);
    } catch {
      // The write that follows meets the same fault, and names its path.
      return false;
    }
    let alike = writer.at === first * 2;
    for (let index = 0; alike && index < first; index++) alike = writer.bytes[index] === writer.bytes[first + index];
    return alike;
  });
}

/** Every message code is of this one class, so that the calls between them see one shape. */
export class MessageCode<T> implements Schema<T> {
  readonly put: Parts<T>["put"];
  readonly take: Parts<T>["take"];
  readonly same: (value: T, baseline: T) => boolean;
  readonly copy: (baseline: T) => T;
  readonly putChange: (writer: BitWriter, value: T, baseline: T) => void;
  readonly takeChange: (reader: BitReader, baseline: T) => T;
  readonly scalar: Scalar | undefined;
  readonly putStashed: (writer: BitWriter) => void;
  readonly takesStashed: boolean;

  constructor(parts: Parts<T>) {
    const { put, take } = parts;
    this.put = put;
    this.take = take;
    // A baseline has been checked, so the very same value needs no second look.
    this.same = parts.same ?? ((value, baseline) => Object.is(value, baseline) || writtenAlike(put, value, baseline));
    this.copy = parts.copy ?? ((baseline) => rewritten(parts, baseline));
    this.putChange = parts.putChange ?? put;
    this.takeChange = parts.takeChange ?? take;
    this.putStashed = parts.putStashed ?? ((writer) => put(writer, stash[0] as T));
    this.takesStashed = parts.putStashed !== undefined;
    // Rebuilt, so that all have one shape.
    const { width = 0, fieldOf, min, max } = parts.scalar ?? {};
    this.scalar = parts.scalar && { width, fieldOf, min, max };
  }

  write(writer: BitWriter, value: T | Input<T>): void {
    writeWhole(writer, this.put, value as T);
  }

  read(reader: BitReader): T {
    return readWhole(reader, this.take);
  }

  bitLength(value: T | Input<T>): number {
    // A code that measures one of its own parts gets another counter.
    const counter = spareCounter ?? new BitCounter();
    spareCounter = undefined;
    counter.reset();
    this.put(counter, value as T);
    spareCounter = counter;
    return counter.bitPosition;
  }
}

/** Refuses the argument `name` unless `code` can write it. */
export function checkValue<T>(name: string, code: MessageCode<T>, value: T): void {
  try {
    code.bitLength(value);
  } catch (error) {
    if (error instanceof RangeError) throw new RangeError(`${name} must be a value of the code: ${error.message}`);
    if (error instanceof TypeError) throw new TypeError(`${name} must be a value of the code: ${error.message}`);
    throw error;
  }
}

/** `code` as a part of a message. Any `Code` will do. */
export function adopt<T>(name: string, code: Code<T>): MessageCode<T> {
  if (code instanceof MessageCode) return code;
  if (typeof code?.write !== "function" || typeof code.read !== "function") {
    throw new TypeError(mustBe(name, "a Code", code));
  }
  return new MessageCode({ put: (writer, value) => code.write(writer, value), take: (reader) => code.read(reader) });
}
