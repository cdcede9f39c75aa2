// What `renderHtml` writes into the page, and the page's script reads. All offsets count from the start of the file.
import type { Problem } from "../../report.js";

/** The tree as columns, parents first. Words are indexes into `strings`, since most of them repeat. */
export interface FieldColumns {
  strings: string[];
  depth: number[];
  bitOffset: number[];
  bitLength: number[];
  name: number[];
  value: number[];
  meaning: number[];
  /** The class that colours the field. */
  tint: number[];
  /** The fields whose bit order is not the page's. */
  otherOrder: number[];
}

/** A share of the chart. */
export interface Slice {
  name: string;
  bits: number;
  tint: string;
}

/** A stretch of the file. Unless it is the first, it starts at a multiple of 16. */
export interface Excerpt {
  start: number;
  base64: string;
}

/** The start of the output, and the runs that it is made of: one for each literal and match. */
export interface CostedText {
  base64: string;
  byteCount: number[];
  bitCount: number[];
  bitOffset: number[];
}

export interface PageData {
  ok: boolean;
  /** In words. */
  verdict: string;
  problems: Problem[];
  /** The field that each problem is about, or −1. */
  problemFields: number[];
  name: string;
  byteLength: number;
  outputLength: number;
  bitOrder: "lsb" | "msb";
  /** Largest first. */
  slices: Slice[];
  /** They have no share, as a decoder that reads only a header would leave nothing else to see. */
  unreadBits: number;
  fields: FieldColumns;
  excerpts: Excerpt[];
  /** Absent for a format that is not decoded. */
  text?: CostedText;
  /** What the page leaves out, in sentences. */
  omissions: string[];
}
