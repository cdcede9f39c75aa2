// What each field counts as, in the chart and in the colours of the views.
import { UNNAMED } from "../../custom/log.js";
import { NOT_LISTED, UNREAD } from "../../field-tree.js";
import type { Field, Inspection } from "../../report.js";
import { WALKERS } from "../../walkers.js";
import { counted } from "../../words.js";
import type { Slice } from "./data.js";

/** A user's format gets a colour for so many names. The others share one. */
const MAX_SLICES = 20;

/** Gives the category of a field called `name`, in a group of the category `outer`. */
export type Categorise = (name: string, outer: string | undefined) => string;

/** A user's field counts under its name, without indexes. One that has none counts with its group. */
function byOwnName(name: string, outer: string | undefined): string {
  const bare = name.replace(/\[\d+\]/g, "");
  return bare === "" || bare === UNNAMED ? (outer ?? UNNAMED) : bare;
}

export function categoriserOf({ format }: Inspection): Categorise {
  if (format === "unknown") return byOwnName;
  const categories = new Map<string, string>(Object.entries(WALKERS[format].categories));
  for (const name of [NOT_LISTED, UNREAD]) categories.set(name, name);
  return (name, outer) => categories.get(name) ?? outer ?? "headers";
}

/** The bits of the leaves, by category. */
export function tally(fields: readonly Field[], categorise: Categorise): Map<string, number> {
  const bits = new Map<string, number>();
  const add = ({ name, bitLength, children }: Field, outer: string | undefined): void => {
    const category = categorise(name, outer);
    if (!children) bits.set(category, (bits.get(category) ?? 0) + bitLength);
    for (const child of children ?? []) add(child, category);
  };
  for (const field of fields) add(field, undefined);
  return bits;
}

export interface Chart {
  /** Largest first. */
  slices: Slice[];
  unreadBits: number;
  /** The class that colours a category. */
  tintOf(category: string): string;
}

export function chartOf(bits: ReadonlyMap<string, number>, { format }: Inspection): Chart {
  const sorted = [...bits].filter(([, count]) => count > 0).sort((a, b) => b[1] - a[1]);
  const isBlank = (category: string): boolean => category === NOT_LISTED || category === UNREAD;
  const ranked = sorted.filter(([category]) => !isBlank(category));
  const rest = ranked.splice(MAX_SLICES);
  const ranks = new Map(ranked.map(([category], rank) => [category, rank]));

  function tintOf(category: string): string {
    if (isBlank(category)) return "is-blank";
    if (format !== "unknown") return `is-${category.replace(" ", "-")}`;
    return `is-own-${ranks.get(category) ?? "others"}`;
  }

  const slices = sorted
    .filter(([category]) => ranks.has(category) || category === NOT_LISTED)
    .map(([name, count]) => ({ name, bits: count, tint: tintOf(name) }));
  const restBits = rest.reduce((sum, [, count]) => sum + count, 0);
  if (restBits > 0) slices.push({ name: counted(rest.length, "other name"), bits: restBits, tint: "is-own-others" });
  return { slices, unreadBits: bits.get(UNREAD) ?? 0, tintOf };
}
