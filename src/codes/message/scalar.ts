import { badNumber, mustBe } from "../../bitio/arguments.js";
import type { BitWriter } from "../../bitio/writer.js";
import { within } from "./faults.js";
import { held, heldMember, type Key } from "./members.js";
import { putField, stash } from "./wide-fields.js";

// Numbers, booleans and enumerations are described by data, so that one loop writes a run of them without a call for
// each. A call through a table costs more than the field itself.

const INTEGER = 0;
const FIXED_POINT = 1;
const QUANTIZED = 2;
const FLOAT32 = 3;
const BOOLEAN = 4;
const CHOICE = 5;
/** Has functions of its own, which reach no container and no code of the user's. */
const CUSTOM = 6;

export const Kind = { INTEGER, FIXED_POINT, QUANTIZED, FLOAT32, BOOLEAN, CHOICE } as const;

// V8 takes only local bindings for constants.
const run = held;
const slot = stash;
const floatBits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(4));

/** Up to here a scan of the choices is quicker than a `Map`. */
const SHORT_LIST = 8;

export class Scalar {
  kind: number = CUSTOM;
  /** Completes "value must be…". */
  allowed = "a number";
  /** The bits of the one field, or 0 if that varies. */
  width = 0;
  // A number from `min` to `max` is stored as (value − origin) × scale; in two's complement if that can be negative.
  min = 0;
  max = 0;
  origin = 0;
  scale = 1;
  /** Of a fixed-point or quantized number: what a stored one stands for. */
  valueOfStep: ((step: number) => number) | undefined = undefined;
  choices: readonly unknown[] = [];
  indexes: ReadonlyMap<unknown, number> | undefined = undefined;
  /** Of a custom scalar: writes the number in `stash`. */
  putStashed: ((writer: BitWriter) => void) | undefined = undefined;
  /** Of a custom scalar that takes more than numbers. */
  putOther: ((writer: BitWriter, value: unknown) => void) | undefined = undefined;

  constructor(description: Partial<Scalar>) {
    Object.assign(this, description);
    if (this.choices.length > SHORT_LIST) this.indexes = new Map(this.choices.map((choice, index) => [choice, index]));
  }
}

function holdsNumber(index: number): boolean {
  return !Number.isNaN(run.numbers[index]) || Number.isNaN(run.others[index]);
}

function badMember({ kind, allowed }: Scalar, index: number): Error {
  const value = heldMember(index);
  if (kind === CHOICE) return new RangeError(mustBe("value", allowed, value));
  if (kind === BOOLEAN) return new TypeError(mustBe("value", allowed, value));
  return badNumber("value", allowed, value);
}

function indexOfChoice({ choices, indexes }: Scalar, value: unknown): number {
  return indexes ? (indexes.get(value) ?? -1) : choices.indexOf(value);
}

function putCustom(writer: BitWriter, scalar: Scalar, index: number): void {
  slot[0] = run.numbers[index];
  if (holdsNumber(index) && scalar.putStashed) scalar.putStashed(writer);
  else if (scalar.putOther) scalar.putOther(writer, heldMember(index));
  else throw badMember(scalar, index);
}

/** Writes the members in `held`. An error names its member from `keys`, if there are any. */
export function putScalars(writer: BitWriter, scalars: readonly Scalar[], keys?: readonly Key[]): void {
  let index = 0;
  try {
    for (; index < scalars.length; index++) {
      const scalar = scalars[index];
      const { kind } = scalar;
      const value = run.numbers[index];
      let { width } = scalar;
      let field: number;
      if (kind <= QUANTIZED) {
        if (!(value >= scalar.min && value <= scalar.max)) throw badMember(scalar, index);
        let exact = value - scalar.origin;
        if (kind !== INTEGER) {
          const scaled = exact * scalar.scale;
          exact = Math.floor(scaled);
          exact += +(scaled - exact >= 0.5);
        } else if (Math.floor(value) !== value) {
          throw badMember(scalar, index);
        }
        if (width > 24) {
          slot[0] = exact;
          putField(writer, width);
          continue;
        }
        field = exact & ~(-1 << width);
      } else if (kind === FLOAT32) {
        if (!holdsNumber(index)) throw badMember(scalar, index);
        floatBits.setFloat32(0, value, true);
        // The one quiet NaN, so that equal values give equal bits on any engine.
        const bits = Number.isNaN(value) ? 0x7fc00000 : floatBits.getInt32(0, true);
        const firstShift = writer.lowBitFirst ? 0 : 16;
        writer.writeBits((bits >> firstShift) & 0xffff, 16);
        field = (bits >> (16 - firstShift)) & 0xffff;
        width = 16;
      } else if (kind === BOOLEAN) {
        const member = heldMember(index);
        if (typeof member !== "boolean") throw badMember(scalar, index);
        field = +member;
      } else if (kind === CHOICE) {
        field = indexOfChoice(scalar, heldMember(index));
        if (field < 0) throw badMember(scalar, index);
      } else {
        putCustom(writer, scalar, index);
        continue;
      }
      writer.writeBits(field, width);
    }
  } catch (error) {
    throw keys ? within(error, keys[index]) : error;
  }
}
