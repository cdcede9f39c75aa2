// What plans of every format share. Capitalised names are the specification's, and the others are ours.

/** The version of the plan layout. What a version works out for a plan never changes. */
export const PLAN_VERSION = 1;

/** The lists of a stream's larger parts. */
export const PART_LISTS: readonly string[] = ["blocks", "members", "frames"];

/** A field's value: a number, or hexadecimal digits after `0x` in a string. */
export type PlanNumber = number | `0x${string}`;

/** A field of one bit. */
export type PlanFlag = PlanNumber | boolean;

/** A list in which `{ repeat, of }` stands for the items of `of`, `repeat` times over. */
export type PlanList<Item> = (Item | { repeat: number; of: PlanList<Item> })[];

/** A part of a plan that has no `{ repeat, of }`. */
export type WrittenOut<Part> = Part extends { repeat: number }
  ? never
  : Part extends Uint8Array | string | number | boolean | undefined
    ? Part
    : { [Name in keyof Part]: WrittenOut<Part[Name]> };

/** Text in UTF-8, one byte, bytes in hexadecimal or, in a plan that a program makes, bytes as they are. */
export type BytePiece = string | number | { hex: string } | Uint8Array;

/** One piece, or a list of them. */
export type PlanBytes = BytePiece | PlanList<BytePiece>;

/** A number for each symbol: in a list, or by symbol for those that are not 0. */
export type BySymbol = PlanList<number> | { [symbol: number]: number };

/** The bits up to the next whole byte, as a number or all ones. The default is 0. */
export type PlanPadding = PlanNumber | "ones";

/** Any object of a plan may have a note. */
export interface Noted {
  /** For the reader; it is not assembled. */
  note?: string;
}

/** What a plan of any format may have. */
export interface PlanBase extends Noted {
  /** The default is 1. */
  version?: 1;
  /** The preset dictionary, which matches and checksums depend on. It is no part of the stream. */
  dictionary?: PlanBytes;
  /** Bytes after the stream. */
  trailing?: PlanBytes;
  /** How many bytes to take off the end. */
  cut?: number;
}

/** `part` without its members that are `undefined`. */
export function givenOnly<Part extends object>(part: Part): Part {
  const given: Partial<Part> = {};
  for (const name in part) if (part[name] !== undefined) given[name] = part[name];
  return given as Part;
}

/** For a member of a plan: nothing, if leaving it out gives the same. */
export function unless<T>(value: T, workedOut: T): T | undefined {
  const isSame = typeof value === "object" ? JSON.stringify(value) === JSON.stringify(workedOut) : value === workedOut;
  return isSame ? undefined : value;
}
