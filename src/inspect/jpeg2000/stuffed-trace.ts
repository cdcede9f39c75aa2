import type { Trace } from "../../bitio/trace.js";

/** The name of a field's later pieces, when other bits cut it in two. */
export function continued(name: string): string {
  return name.endsWith(" (continued)") ? name : `${name} (continued)`;
}

/** Moves a packet header's fields to where the header starts, and shows each stuffed bit as a field of its own. */
export class StuffedTrace implements Trace {
  /** The header starts at byte `start` of the input, and must end within `bytes`, which are those from there on. */
  constructor(
    private readonly outer: Trace,
    private readonly bytes: Uint8Array,
    private readonly start: number,
  ) {}

  field(name: string, bitOffset: number, bitLength: number, value?: number | string, meaning?: string): void {
    const { outer, bytes } = this;
    const first = this.start * 8 + bitOffset;
    const end = Math.min(first + bitLength, (this.start + bytes.length) * 8);
    let from = first;
    const reportUpTo = (to: number): void => {
      if (from === first) outer.field(name, from, to - from, value, meaning);
      else if (from < to) outer.field(continued(name), from, to - from);
    };
    // The stuffed bit counts as the end of the field that completes the FF, so none starts a field.
    for (let byte = Math.floor(first / 8) + 1; byte * 8 < end; byte++) {
      if (bytes[byte - this.start - 1] !== 0xff) continue;
      reportUpTo(byte * 8);
      outer.field("stuffed bit", byte * 8, 1, bytes[byte - this.start] >> 7);
      from = byte * 8 + 1;
    }
    reportUpTo(end);
  }

  open(name: string): void {
    this.outer.open(name);
  }

  close(value?: number | string, meaning?: string): void {
    this.outer.close(value, meaning);
  }

  warn(): void {}
}
