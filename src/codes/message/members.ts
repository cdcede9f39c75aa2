// How structs and tuples reach their members, six at a time.
//
// At each `object[key]` in the source V8 learns the name and the object's shape, and at each call the function. One
// such place for all fields would see them all, run three times slower, and box every float on the heap. Generated
// code would give each field its own place, but a Content-Security-Policy bars it. So there is a stock of places
// below, alike on purpose, which go to the first containers that prove busy. The others share one. No result depends
// on which is used.

import type { BitReader } from "../../bitio/reader.js";

export type Take = (reader: BitReader) => unknown;
export type Key = string | number;
export type Container = Record<Key, unknown>;

export const RUN_LENGTH = 6;

export interface Accessors {
  /** Leaves `RUN_LENGTH` members in `held`. A shorter run repeats its last key. */
  load(container: Container, keys: readonly Key[]): void;
  /** Sets a member from each of `takes`, in order. */
  fill(reader: BitReader, container: Container, keys: readonly Key[], takes: readonly Take[]): void;
}

/**
 * The members of a run, on their way to a writer. A number stays unboxed in `numbers`. For anything else that has
 * NaN, and the member is in `others`.
 */
export const held: { readonly numbers: Float64Array; readonly others: unknown[] } = {
  // With a buffer of its own the array is not moved about, and its address is a constant.
  numbers: /* @__PURE__ */ new Float64Array(/* @__PURE__ */ new ArrayBuffer(RUN_LENGTH * 8)),
  others: [null, null, null, null, null, null],
};

// V8 takes only a local binding for a constant.
const local = held;

const keep = (index: number, value: unknown): void => {
  if (typeof value === "number" && !Number.isNaN(value)) {
    local.numbers[index] = value;
  } else {
    local.numbers[index] = Number.NaN;
    local.others[index] = value;
  }
};

/** Puts `value` in `held`, as a run of one. */
export function holdOne(value: unknown): void {
  keep(0, value);
}

export function heldMember(index: number): unknown {
  return Number.isNaN(local.numbers[index]) ? local.others[index] : local.numbers[index];
}

const hold = (a: unknown, b: unknown, c: unknown, d: unknown, e: unknown, f: unknown): void => {
  keep(0, a);
  keep(1, b);
  keep(2, c);
  keep(3, d);
  keep(4, e);
  keep(5, f);
};

// biome-ignore format: the entries are all the same
const loads: Accessors["load"][] = [
  (c, k) => hold(c[k[0]], c[k[1]], c[k[2]], c[k[3]], c[k[4]], c[k[5]]),
  (c, k) => hold(c[k[0]], c[k[1]], c[k[2]], c[k[3]], c[k[4]], c[k[5]]),
  (c, k) => hold(c[k[0]], c[k[1]], c[k[2]], c[k[3]], c[k[4]], c[k[5]]),
  (c, k) => hold(c[k[0]], c[k[1]], c[k[2]], c[k[3]], c[k[4]], c[k[5]]),
  (c, k) => hold(c[k[0]], c[k[1]], c[k[2]], c[k[3]], c[k[4]], c[k[5]]),
  (c, k) => hold(c[k[0]], c[k[1]], c[k[2]], c[k[3]], c[k[4]], c[k[5]]),
  (c, k) => hold(c[k[0]], c[k[1]], c[k[2]], c[k[3]], c[k[4]], c[k[5]]),
  (c, k) => hold(c[k[0]], c[k[1]], c[k[2]], c[k[3]], c[k[4]], c[k[5]]),
  (c, k) => hold(c[k[0]], c[k[1]], c[k[2]], c[k[3]], c[k[4]], c[k[5]]),
  (c, k) => hold(c[k[0]], c[k[1]], c[k[2]], c[k[3]], c[k[4]], c[k[5]]),
  (c, k) => hold(c[k[0]], c[k[1]], c[k[2]], c[k[3]], c[k[4]], c[k[5]]),
  (c, k) => hold(c[k[0]], c[k[1]], c[k[2]], c[k[3]], c[k[4]], c[k[5]]),
  (c, k) => hold(c[k[0]], c[k[1]], c[k[2]], c[k[3]], c[k[4]], c[k[5]]),
  (c, k) => hold(c[k[0]], c[k[1]], c[k[2]], c[k[3]], c[k[4]], c[k[5]]),
  (c, k) => hold(c[k[0]], c[k[1]], c[k[2]], c[k[3]], c[k[4]], c[k[5]]),
  (c, k) => hold(c[k[0]], c[k[1]], c[k[2]], c[k[3]], c[k[4]], c[k[5]]),
];

// biome-ignore format: the entries are all the same
const fills: Accessors["fill"][] = [
  (r, c, k, t) => { c[k[0]] = t[0](r); if (t.length > 1) c[k[1]] = t[1](r); if (t.length > 2) c[k[2]] = t[2](r);
    if (t.length > 3) c[k[3]] = t[3](r); if (t.length > 4) c[k[4]] = t[4](r); if (t.length > 5) c[k[5]] = t[5](r); },
  (r, c, k, t) => { c[k[0]] = t[0](r); if (t.length > 1) c[k[1]] = t[1](r); if (t.length > 2) c[k[2]] = t[2](r);
    if (t.length > 3) c[k[3]] = t[3](r); if (t.length > 4) c[k[4]] = t[4](r); if (t.length > 5) c[k[5]] = t[5](r); },
  (r, c, k, t) => { c[k[0]] = t[0](r); if (t.length > 1) c[k[1]] = t[1](r); if (t.length > 2) c[k[2]] = t[2](r);
    if (t.length > 3) c[k[3]] = t[3](r); if (t.length > 4) c[k[4]] = t[4](r); if (t.length > 5) c[k[5]] = t[5](r); },
  (r, c, k, t) => { c[k[0]] = t[0](r); if (t.length > 1) c[k[1]] = t[1](r); if (t.length > 2) c[k[2]] = t[2](r);
    if (t.length > 3) c[k[3]] = t[3](r); if (t.length > 4) c[k[4]] = t[4](r); if (t.length > 5) c[k[5]] = t[5](r); },
  (r, c, k, t) => { c[k[0]] = t[0](r); if (t.length > 1) c[k[1]] = t[1](r); if (t.length > 2) c[k[2]] = t[2](r);
    if (t.length > 3) c[k[3]] = t[3](r); if (t.length > 4) c[k[4]] = t[4](r); if (t.length > 5) c[k[5]] = t[5](r); },
  (r, c, k, t) => { c[k[0]] = t[0](r); if (t.length > 1) c[k[1]] = t[1](r); if (t.length > 2) c[k[2]] = t[2](r);
    if (t.length > 3) c[k[3]] = t[3](r); if (t.length > 4) c[k[4]] = t[4](r); if (t.length > 5) c[k[5]] = t[5](r); },
  (r, c, k, t) => { c[k[0]] = t[0](r); if (t.length > 1) c[k[1]] = t[1](r); if (t.length > 2) c[k[2]] = t[2](r);
    if (t.length > 3) c[k[3]] = t[3](r); if (t.length > 4) c[k[4]] = t[4](r); if (t.length > 5) c[k[5]] = t[5](r); },
  (r, c, k, t) => { c[k[0]] = t[0](r); if (t.length > 1) c[k[1]] = t[1](r); if (t.length > 2) c[k[2]] = t[2](r);
    if (t.length > 3) c[k[3]] = t[3](r); if (t.length > 4) c[k[4]] = t[4](r); if (t.length > 5) c[k[5]] = t[5](r); },
  (r, c, k, t) => { c[k[0]] = t[0](r); if (t.length > 1) c[k[1]] = t[1](r); if (t.length > 2) c[k[2]] = t[2](r);
    if (t.length > 3) c[k[3]] = t[3](r); if (t.length > 4) c[k[4]] = t[4](r); if (t.length > 5) c[k[5]] = t[5](r); },
  (r, c, k, t) => { c[k[0]] = t[0](r); if (t.length > 1) c[k[1]] = t[1](r); if (t.length > 2) c[k[2]] = t[2](r);
    if (t.length > 3) c[k[3]] = t[3](r); if (t.length > 4) c[k[4]] = t[4](r); if (t.length > 5) c[k[5]] = t[5](r); },
  (r, c, k, t) => { c[k[0]] = t[0](r); if (t.length > 1) c[k[1]] = t[1](r); if (t.length > 2) c[k[2]] = t[2](r);
    if (t.length > 3) c[k[3]] = t[3](r); if (t.length > 4) c[k[4]] = t[4](r); if (t.length > 5) c[k[5]] = t[5](r); },
  (r, c, k, t) => { c[k[0]] = t[0](r); if (t.length > 1) c[k[1]] = t[1](r); if (t.length > 2) c[k[2]] = t[2](r);
    if (t.length > 3) c[k[3]] = t[3](r); if (t.length > 4) c[k[4]] = t[4](r); if (t.length > 5) c[k[5]] = t[5](r); },
  (r, c, k, t) => { c[k[0]] = t[0](r); if (t.length > 1) c[k[1]] = t[1](r); if (t.length > 2) c[k[2]] = t[2](r);
    if (t.length > 3) c[k[3]] = t[3](r); if (t.length > 4) c[k[4]] = t[4](r); if (t.length > 5) c[k[5]] = t[5](r); },
  (r, c, k, t) => { c[k[0]] = t[0](r); if (t.length > 1) c[k[1]] = t[1](r); if (t.length > 2) c[k[2]] = t[2](r);
    if (t.length > 3) c[k[3]] = t[3](r); if (t.length > 4) c[k[4]] = t[4](r); if (t.length > 5) c[k[5]] = t[5](r); },
  (r, c, k, t) => { c[k[0]] = t[0](r); if (t.length > 1) c[k[1]] = t[1](r); if (t.length > 2) c[k[2]] = t[2](r);
    if (t.length > 3) c[k[3]] = t[3](r); if (t.length > 4) c[k[4]] = t[4](r); if (t.length > 5) c[k[5]] = t[5](r); },
  (r, c, k, t) => { c[k[0]] = t[0](r); if (t.length > 1) c[k[1]] = t[1](r); if (t.length > 2) c[k[2]] = t[2](r);
    if (t.length > 3) c[k[3]] = t[3](r); if (t.length > 4) c[k[4]] = t[4](r); if (t.length > 5) c[k[5]] = t[5](r); },
];

/** The accessors that any container may use. */
export function sharedAccessors(): Accessors {
  return { load: loads[0], fill: fills[0] };
}

/** The keys that each place after the first has been given to. */
const claims: string[] = [];

/** Accessors for these keys alone, while the stock lasts. */
export function claimAccessors(keys: readonly Key[]): Accessors {
  const claim = JSON.stringify(keys);
  if (!claims.includes(claim) && claims.length < loads.length - 1) claims.push(claim);
  const place = claims.indexOf(claim) + 1;
  return { load: loads[place], fill: fills[place] };
}
