// How structs and tuples reach their members, six at a time.
//
// At each `object[key]` in the source V8 learns the name and the object's shape, and at each call the function. One
// such place for all fields would see them all, run at less than half the speed, and box every float on the heap.
// Generated code would give each field its own place, but a Content-Security-Policy bars it. So the build makes a
// stock of copies of the accessors, which go to the first containers that prove busy. The others share one.

import type { BitReader } from "../../../bitio/readers/reader.js";
import { oneOfCopies } from "../../../machine/copies.js";
import type { Key } from "../../paths.js";

export type Take = (reader: BitReader) => unknown;
export type FieldOf = (value: unknown) => number;
export type Container = Record<Key, unknown>;

export const RUN_LENGTH = 6;

const STOCK = 16;

/** The fields of the run last loaded. Where one is NaN, `leftovers` has the member itself. */
export const fields: Float64Array = /* @__PURE__ */ new Float64Array(/* @__PURE__ */ new ArrayBuffer(48));
export const leftovers: unknown[] = [undefined, undefined, undefined, undefined, undefined, undefined];

export interface Accessors {
  /** Sets each of `fields` to what its function makes of its member. There are always `RUN_LENGTH` functions. */
  load(container: Container, keys: readonly Key[], fieldsOf: readonly FieldOf[]): void;
  /** Sets a member from each of `takes`, in order. */
  fill(reader: BitReader, container: Container, keys: readonly Key[], takes: readonly Take[]): void;
}

function accessorsAt(place: number): Accessors {
  return oneOfCopies<Accessors>(STOCK, place, () => ({
    load(container, keys, fieldsOf) {
      // A getter may use any code, so all have run before anything goes into `fields`.
      const { length } = keys;
      const first = container[keys[0]];
      const second = length > 1 ? container[keys[1]] : 0;
      const third = length > 2 ? container[keys[2]] : 0;
      const fourth = length > 3 ? container[keys[3]] : 0;
      const fifth = length > 4 ? container[keys[4]] : 0;
      const sixth = length > 5 ? container[keys[5]] : 0;
      fields[0] = fieldsOf[0](first);
      fields[1] = fieldsOf[1](second);
      fields[2] = fieldsOf[2](third);
      fields[3] = fieldsOf[3](fourth);
      fields[4] = fieldsOf[4](fifth);
      fields[5] = fieldsOf[5](sixth);
      if (Number.isNaN(fields[0])) leftovers[0] = first;
      if (Number.isNaN(fields[1])) leftovers[1] = second;
      if (Number.isNaN(fields[2])) leftovers[2] = third;
      if (Number.isNaN(fields[3])) leftovers[3] = fourth;
      if (Number.isNaN(fields[4])) leftovers[4] = fifth;
      if (Number.isNaN(fields[5])) leftovers[5] = sixth;
    },
    fill(reader, container, keys, takes) {
      container[keys[0]] = takes[0](reader);
      if (takes.length > 1) container[keys[1]] = takes[1](reader);
      if (takes.length > 2) container[keys[2]] = takes[2](reader);
      if (takes.length > 3) container[keys[3]] = takes[3](reader);
      if (takes.length > 4) container[keys[4]] = takes[4](reader);
      if (takes.length > 5) container[keys[5]] = takes[5](reader);
    },
  }));
}

/** The accessors in use, by place. Place 0 is the shared one. */
const stock: Accessors[] = [];

/** The keys that each place after the first has been given to. */
const claims: string[] = [];

/** The accessors that any container may use. */
export function sharedAccessors(): Accessors {
  stock[0] ??= accessorsAt(0);
  return stock[0];
}

/** Accessors for these keys alone, while the stock lasts. */
export function claimAccessors(keys: readonly Key[]): Accessors {
  const claim = JSON.stringify(keys);
  if (!claims.includes(claim) && claims.length < STOCK - 1) claims.push(claim);
  const place = claims.indexOf(claim) + 1;
  stock[place] ??= accessorsAt(place);
  return stock[place];
}
