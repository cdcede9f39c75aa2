// Each PPM or PPT segment is to end with a whole packet header (T.800 A.7.4, A.7.5).
import type { Observer } from "../../../formats/jpeg2000/decode/context.js";
import type { Unit } from "../../../formats/jpeg2000/syntax/fields.js";
import type { ParsedPacket, Tile, TilePart } from "../../../formats/jpeg2000/syntax/structure.js";
import { byIndex, type Warn } from "./units.js";

/** The segments whose data is joined: those of the main header, or of one tile. */
interface Series {
  /** Where each one's data ends in the whole. */
  ends: { end: number; bitOffset: number }[];
  /** How many of them the packets have passed. */
  passed: number;
}

export class PackedHeaderRules implements Partial<Observer> {
  /** Of the header that is being read. */
  private readonly pending: Unit[] = [];
  private ppm: Series | undefined;
  private readonly ppts = new Map<Tile, Series>();

  constructor(private readonly warn: Warn) {}

  segment(segment: Unit): void {
    if (segment.name === "PPM" || segment.name === "PPT") this.pending.push(segment);
  }

  mainHeader(): void {
    if (this.pending.length > 0) this.ppm = this.extend(undefined);
  }

  tilePartHeader({ tile }: TilePart): void {
    if (this.pending.length > 0) this.ppts.set(tile, this.extend(this.ppts.get(tile)));
  }

  packet({ tile }: TilePart, { headerOffset, headerLength }: ParsedPacket): void {
    const series = this.ppm ?? this.ppts.get(tile);
    while (series && series.ends[series.passed].end < headerOffset + headerLength) {
      const { end, bitOffset } = series.ends[series.passed++];
      if (end > headerOffset) this.warn("split-packet-header", "this segment ends inside a packet header", bitOffset);
    }
  }

  private extend(series: Series = { ends: [], passed: 0 }): Series {
    for (const { contents, bitOffset } of this.pending.splice(0).sort(byIndex)) {
      // Zppm or Zppt is no part of the data.
      series.ends.push({ end: (series.ends.at(-1)?.end ?? 0) + contents.length - 1, bitOffset });
    }
    return series;
  }
}
