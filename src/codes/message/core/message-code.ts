import { type IntegerArray, mustBe } from "../../../bitio/arguments.js";
import type { BitReader } from "../../../bitio/readers/reader.js";
import { BitCounter } from "../../../bitio/writers/bit-counter.js";
import type { BitWriter } from "../../../bitio/writers/writer.js";
import { type Code, readWhole, writeWhole } from "../../code.js";
import { isStackOverflow, type Key, namings, within } from "../../paths.js";
import { stackExhausted } from "./limits.js";
import { readListed, takeMember } from "./listing.js";
import type { FieldOf } from "./members.js";
import { isWrittenAlike, rewritten } from "./scratch.js";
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

/** Writes how a value differs from its baseline. It holds what it needs, so no member is read a second time. */
export type Change = (writer: BitWriter) => void;

/** A container calls `bare` itself, and adds the names only to an error, so that they cost nothing. */
interface Naming<T> {
  bare: MessageCode<T>;
  /** Innermost first. */
  names: readonly string[];
}

/** What a message code is made of. `put` and `take` may stop half-way; the outermost code takes that back. */
export interface Parts<T> {
  put(writer: BitWriter, value: T): void;
  take(reader: BitReader): T;
  /** `put` for the number in `stash`, without boxing it. */
  putStashed?(writer: BitWriter): void;
  /** For a code without `change`: whether the two are written as the same bits. Values that cannot be written are not. */
  same?(value: T, baseline: T): boolean;
  /** What a reader gets for an unchanged `baseline`, sharing no memory with it. */
  copy?(baseline: T): T;
  /** Gives nothing if the two are written as the same bits. By default a change is the whole value. */
  change?(value: T, baseline: T): Change | undefined;
  /** By default `take`, which then gets the baseline too. */
  takeChange?(reader: BitReader, baseline: T): T;
  scalar?: Scalar;
  /** Set on a code that only puts names on another. */
  naming?: Naming<T>;
}

const NO_NAMES: readonly string[] = [];

let spareCounter: BitCounter | undefined;

function wholeChange<T>({ put, same }: Parts<T>): (value: T, baseline: T) => Change | undefined {
  // A baseline has been checked, so the very same value needs no second look.
  const isSame = same ?? ((value, baseline) => Object.is(value, baseline) || isWrittenAlike(put, value, baseline));
  const changeTo =
    (value: T): Change =>
    (writer) =>
      put(writer, value);
  return (value, baseline) => (isSame(value, baseline) ? undefined : changeTo(value));
}

/** Every message code is of this one class, so that the calls between them see one shape. */
export class MessageCode<T> implements Schema<T> {
  readonly put: Parts<T>["put"];
  readonly take: Parts<T>["take"];
  readonly copy: (baseline: T) => T;
  readonly change: (value: T, baseline: T) => Change | undefined;
  readonly takeChange: (reader: BitReader, baseline: T) => T;
  readonly scalar: Scalar | undefined;
  readonly putStashed: (writer: BitWriter) => void;
  readonly takesStashed: boolean;
  readonly bare: MessageCode<T>;
  readonly names: readonly string[];

  constructor(parts: Parts<T>) {
    const { put, take } = parts;
    this.put = put;
    this.take = take;
    this.copy = parts.copy ?? ((baseline) => rewritten(parts, baseline));
    this.change = parts.change ?? wholeChange(parts);
    this.takeChange = parts.takeChange ?? take;
    this.putStashed = parts.putStashed ?? ((writer) => put(writer, stash[0] as T));
    this.takesStashed = parts.putStashed !== undefined;
    this.bare = parts.naming?.bare ?? this;
    this.names = parts.naming?.names ?? NO_NAMES;
    // Rebuilt, so that all have one shape.
    const { width = 0, fieldOf, min, max } = parts.scalar ?? {};
    this.scalar = parts.scalar && { width, fieldOf, min, max };
  }

  /** An error of `bare`, as seen from the container in which this is the member `key`. */
  faultAt(error: unknown, key: Key): unknown {
    return within(this.names.reduce(within, error), key);
  }

  write(writer: BitWriter, value: T | Input<T>): void {
    writeWhole(writer, this.put, value as T);
  }

  read(reader: BitReader): T {
    try {
      return reader.watcher === undefined ? readWhole(reader, this.take) : readListed(reader, this.take);
    } catch (error) {
      throw isStackOverflow(error) ? stackExhausted(error, reader.bitOffset) : error;
    }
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

/** `inner`, as `named` makes it. */
function withName<T>(name: string, inner: MessageCode<T>): MessageCode<T> {
  function naming<A, B, R>(step: (first: A, second: B) => R): (first: A, second?: B) => R {
    return (first, second) => {
      try {
        return step(first, second as B);
      } catch (error) {
        throw within(error, name);
      }
    };
  }
  return new MessageCode<T>({
    put: naming(inner.put),
    putStashed: inner.takesStashed ? naming(inner.putStashed) : undefined,
    take: naming((reader: BitReader) => takeMember(reader, name, inner.take)),
    copy: inner.copy,
    change: naming((value: T, baseline: T) => {
      const change = inner.change(value, baseline);
      return change && naming(change);
    }),
    takeChange: naming((reader: BitReader, baseline: T) => takeMember(reader, name, inner.takeChange, baseline)),
    scalar: inner.scalar,
    naming: { bare: inner.bare, names: [...inner.names, name] },
  });
}

/** `code` as a part of a message. Any `Code` will do. */
export function adopt<T>(name: string, code: Code<T>): MessageCode<T> {
  if (code instanceof MessageCode) return code;
  const naming = namings.get(code);
  if (naming) return withName(naming.name, adopt(name, naming.code as Code<T>));
  if (typeof code?.write !== "function" || typeof code.read !== "function") {
    throw new TypeError(mustBe(name, "a Code", code));
  }
  return new MessageCode({ put: (writer, value) => code.write(writer, value), take: (reader) => code.read(reader) });
}
