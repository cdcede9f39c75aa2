import type { Trace } from "../../bitio/trace.js";
import type { Span } from "../../formats/jpeg2000/decode/context.js";
import { spanIndexAt } from "../../formats/jpeg2000/decode/ppm-and-ppt.js";
import { continued } from "./stuffed-trace.js";

/** A longer header is shown as several groups, so that it need not be held whole. */
const MAX_HELD = 0x40000;

interface Group {
  name: string;
  value?: number | string;
  meaning?: string;
}

interface Leaf extends Group {
  span: Span;
  bitOffset: number;
  bitLength: number;
  /** The groups around it, outermost first. */
  groups: readonly Group[];
}

/**
 * Puts the fields of packed packet headers into the PPM or PPT marker segments that store them. A field or group that
 * straddles two segments appears in both. Fields are held until their groups are closed, since only then are those
 * described.
 */
export class PackedTrace implements Trace {
  private groups: readonly Group[] = [];
  private held: Leaf[] = [];

  constructor(
    private readonly outer: Trace,
    private readonly spans: readonly Span[],
  ) {}

  field(name: string, bitOffset: number, bitLength: number, value?: number | string, meaning?: string): void {
    const { groups, spans } = this;
    const end = bitOffset + bitLength;
    for (let from = bitOffset; from < end; ) {
      const span = spans[spanIndexAt(spans, Math.floor(from / 8))];
      const to = Math.min(end, (span.start + span.length) * 8);
      const place = { span, groups, bitOffset: from + (span.offset - span.start) * 8, bitLength: to - from };
      this.held.push(from === bitOffset ? { name, value, meaning, ...place } : { name: continued(name), ...place });
      from = to;
    }
    if (groups.length === 0 || this.held.length >= MAX_HELD) this.flush();
  }

  open(name: string): void {
    this.groups = [...this.groups, { name }];
  }

  close(value?: number | string, meaning?: string): void {
    Object.assign(this.groups[this.groups.length - 1], { value, meaning });
    this.groups = this.groups.slice(0, -1);
    if (this.groups.length === 0) this.flush();
  }

  warn(): void {}

  /** Reports all that is held. After a fault, that is the start of the header at fault. */
  flush(): void {
    const { held } = this;
    this.held = [];
    for (let from = 0, to = 0; from < held.length; from = to) {
      while (to < held.length && held[to].span === held[from].span) to++;
      held[from].span.bookmark?.(() => this.replay(held.slice(from, to)));
    }
  }

  private replay(leaves: readonly Leaf[]): void {
    const { outer } = this;
    const open: Group[] = [];
    const moveInto = (groups: readonly Group[]): void => {
      for (let last = open.at(-1); last && last !== groups[open.length - 1]; last = open.at(-1)) {
        outer.close(last.value, last.meaning);
        open.pop();
      }
      for (const group of groups.slice(open.length)) {
        outer.open(group.name);
        open.push(group);
      }
    };
    for (const { name, bitOffset, bitLength, value, meaning, groups } of leaves) {
      moveInto(groups);
      outer.field(name, bitOffset, bitLength, value, meaning);
    }
    moveInto([]);
  }
}
