// How structs and tuples reach their members, six at a time.
//
// At each `object[key]` in the source V8 learns the name and the object's shape, and at each call the function. One
// such place for all fields would see them all, run three times slower, and box every float on the heap. Generated
// code would give each field its own place, but a Content-Security-Policy bars it. So there is a stock of places
// below, alike on purpose, which go to the first containers that prove busy. The others share one. No result depends
// on which is used.

import type { BitReader } from "../../../bitio/readers/reader.js";

export type Take = (reader: BitReader) => unknown;
export type FieldOf = (value: unknown) => number;
export type Key = string | number;
export type Container = Record<Key, unknown>;

export const RUN_LENGTH = 6;

export interface Accessors {
  /** Sets `RUN_LENGTH` of `fields`, each to what its function makes of its member. A shorter run repeats its last. */
  load(container: Container, keys: readonly Key[], fieldsOf: readonly FieldOf[], fields: Float64Array): void;
  /** Sets a member from each of `takes`, in order. */
  fill(reader: BitReader, container: Container, keys: readonly Key[], takes: readonly Take[]): void;
}

// biome-ignore format: the entries are all the same
const loads: Accessors["load"][] = [
  (c, k, f, o) => { o[0] = f[0](c[k[0]]); o[1] = f[1](c[k[1]]); o[2] = f[2](c[k[2]]);
    o[3] = f[3](c[k[3]]); o[4] = f[4](c[k[4]]); o[5] = f[5](c[k[5]]); },
  (c, k, f, o) => { o[0] = f[0](c[k[0]]); o[1] = f[1](c[k[1]]); o[2] = f[2](c[k[2]]);
    o[3] = f[3](c[k[3]]); o[4] = f[4](c[k[4]]); o[5] = f[5](c[k[5]]); },
  (c, k, f, o) => { o[0] = f[0](c[k[0]]); o[1] = f[1](c[k[1]]); o[2] = f[2](c[k[2]]);
    o[3] = f[3](c[k[3]]); o[4] = f[4](c[k[4]]); o[5] = f[5](c[k[5]]); },
  (c, k, f, o) => { o[0] = f[0](c[k[0]]); o[1] = f[1](c[k[1]]); o[2] = f[2](c[k[2]]);
    o[3] = f[3](c[k[3]]); o[4] = f[4](c[k[4]]); o[5] = f[5](c[k[5]]); },
  (c, k, f, o) => { o[0] = f[0](c[k[0]]); o[1] = f[1](c[k[1]]); o[2] = f[2](c[k[2]]);
    o[3] = f[3](c[k[3]]); o[4] = f[4](c[k[4]]); o[5] = f[5](c[k[5]]); },
  (c, k, f, o) => { o[0] = f[0](c[k[0]]); o[1] = f[1](c[k[1]]); o[2] = f[2](c[k[2]]);
    o[3] = f[3](c[k[3]]); o[4] = f[4](c[k[4]]); o[5] = f[5](c[k[5]]); },
  (c, k, f, o) => { o[0] = f[0](c[k[0]]); o[1] = f[1](c[k[1]]); o[2] = f[2](c[k[2]]);
    o[3] = f[3](c[k[3]]); o[4] = f[4](c[k[4]]); o[5] = f[5](c[k[5]]); },
  (c, k, f, o) => { o[0] = f[0](c[k[0]]); o[1] = f[1](c[k[1]]); o[2] = f[2](c[k[2]]);
    o[3] = f[3](c[k[3]]); o[4] = f[4](c[k[4]]); o[5] = f[5](c[k[5]]); },
  (c, k, f, o) => { o[0] = f[0](c[k[0]]); o[1] = f[1](c[k[1]]); o[2] = f[2](c[k[2]]);
    o[3] = f[3](c[k[3]]); o[4] = f[4](c[k[4]]); o[5] = f[5](c[k[5]]); },
  (c, k, f, o) => { o[0] = f[0](c[k[0]]); o[1] = f[1](c[k[1]]); o[2] = f[2](c[k[2]]);
    o[3] = f[3](c[k[3]]); o[4] = f[4](c[k[4]]); o[5] = f[5](c[k[5]]); },
  (c, k, f, o) => { o[0] = f[0](c[k[0]]); o[1] = f[1](c[k[1]]); o[2] = f[2](c[k[2]]);
    o[3] = f[3](c[k[3]]); o[4] = f[4](c[k[4]]); o[5] = f[5](c[k[5]]); },
  (c, k, f, o) => { o[0] = f[0](c[k[0]]); o[1] = f[1](c[k[1]]); o[2] = f[2](c[k[2]]);
    o[3] = f[3](c[k[3]]); o[4] = f[4](c[k[4]]); o[5] = f[5](c[k[5]]); },
  (c, k, f, o) => { o[0] = f[0](c[k[0]]); o[1] = f[1](c[k[1]]); o[2] = f[2](c[k[2]]);
    o[3] = f[3](c[k[3]]); o[4] = f[4](c[k[4]]); o[5] = f[5](c[k[5]]); },
  (c, k, f, o) => { o[0] = f[0](c[k[0]]); o[1] = f[1](c[k[1]]); o[2] = f[2](c[k[2]]);
    o[3] = f[3](c[k[3]]); o[4] = f[4](c[k[4]]); o[5] = f[5](c[k[5]]); },
  (c, k, f, o) => { o[0] = f[0](c[k[0]]); o[1] = f[1](c[k[1]]); o[2] = f[2](c[k[2]]);
    o[3] = f[3](c[k[3]]); o[4] = f[4](c[k[4]]); o[5] = f[5](c[k[5]]); },
  (c, k, f, o) => { o[0] = f[0](c[k[0]]); o[1] = f[1](c[k[1]]); o[2] = f[2](c[k[2]]);
    o[3] = f[3](c[k[3]]); o[4] = f[4](c[k[4]]); o[5] = f[5](c[k[5]]); },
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
