import type { Excerpt } from "../data.js";
import { fromBase64 } from "./dom.js";

export interface Stretch {
  start: number;
  bytes: Uint8Array;
}

/** The parts of the file that the page holds. */
export class Excerpts {
  readonly stretches: readonly Stretch[];

  constructor(excerpts: readonly Excerpt[]) {
    this.stretches = excerpts.map(({ start, base64 }) => ({ start, bytes: fromBase64(base64) }));
  }

  /** The bytes from `offset` to the end of its stretch; none if the page leaves that offset out. */
  from(offset: number): Uint8Array {
    const stretch = this.stretches.find(({ start, bytes }) => offset >= start && offset < start + bytes.length);
    return stretch?.bytes.subarray(offset - stretch.start) ?? new Uint8Array(0);
  }
}
