// The arrays that deltas and run lengths work on.

import { classOf, type IntegerArray, mustBe } from "../../bitio/arguments.js";
import { checkIntegers } from "../entropy/models/symbols.js";

/** A typed array of integers of any width, or a plain array of safe integers. */
export type Integers = IntegerArray | BigInt64Array | BigUint64Array | readonly number[];

/** A new array of the same kind as `T`. For a `Buffer`, that is a `Uint8Array`. */
export type IntegersLike<T extends Integers> = T extends Uint8Array ? Uint8Array<ArrayBuffer> : ReturnType<T["slice"]>;

/** One array type for each element size, so that a loop meets few. `Float64Array` stands for a plain array. */
export type Lanes = Uint8Array | Uint16Array | Int32Array | BigInt64Array | Float64Array;

/** Checks `values`, and gives the same memory as lanes. A plain array is copied. */
export function toLanes(values: Integers): Lanes {
  if (Array.isArray(values)) {
    checkIntegers("values", values, Infinity, -Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
    return Float64Array.from(values);
  }
  if (!ArrayBuffer.isView(values) || !/^(Big)?(Int|Uint)/.test(classOf(values))) {
    throw new TypeError(mustBe("values", "an array or a typed array of integers", values));
  }
  const Type = [Uint8Array, Uint16Array, Int32Array, BigInt64Array][31 - Math.clz32(values.BYTES_PER_ELEMENT)];
  return new Type(values.buffer as ArrayBuffer, values.byteOffset, values.length);
}

/** `length` zeros, in lanes like these. */
export function newLanes(like: Lanes, length: number): Lanes {
  return new (like.constructor as new (length: number) => Lanes)(length);
}

/** Turns lanes that have a buffer to themselves into the kind of array that `like` is. */
export function fromLanes<T extends Integers>(lanes: Lanes, like: T): IntegersLike<T> {
  if (Array.isArray(like)) return Array.from(lanes as Float64Array) as IntegersLike<T>;
  const Type = globalThis[classOf(like) as "Int32Array"];
  return new Type(lanes.buffer as ArrayBuffer) as IntegersLike<T>;
}
