// TLM, PLM and PLT, against the real lengths of tile-parts and packets (T.800 A.7.1 to A.7.3).
import type { Observer } from "../../../formats/jpeg2000/decode/context.js";
import type { Reading, Unit } from "../../../formats/jpeg2000/syntax/fields.js";
import { packetLengthAt } from "../../../formats/jpeg2000/syntax/other-segments.js";
import type { ParsedPacket, Tile, TilePart } from "../../../formats/jpeg2000/syntax/structure.js";
import { SOP_LENGTH } from "../../../formats/jpeg2000/syntax/whole-packet.js";
import { counted } from "../../words.js";
import { byIndex, fault, fieldsOf, type Warn } from "./units.js";

/** The packet lengths of a series of PLM or PLT segments, to be taken one by one. */
class PacketLengths {
  /** How many bytes have been taken, over all segments. */
  taken = 0;
  private readonly segments: Unit[] = [];
  private current = 0;
  private at = 1;

  constructor(readonly name: "PLM" | "PLT") {}

  get isEmpty(): boolean {
    return this.current === this.segments.length;
  }

  /** Of the next length, or else of the last segment. */
  get bitOffset(): number {
    return this.isEmpty
      ? this.segments[this.current - 1].bitOffset
      : (this.segments[this.current].contentsOffset + this.at) * 8;
  }

  append(segments: Unit[]): void {
    this.segments.push(...segments.sort(byIndex));
  }

  /** An Nplm. */
  takeByte(): number {
    const byte = this.segments[this.current].contents[this.at];
    this.advance(1);
    return byte;
  }

  takeLength(): Reading {
    const { bitOffset } = this;
    const { contents } = this.segments[this.current];
    const { length, size } = packetLengthAt(contents, this.at);
    const name = `I${this.name.toLowerCase()}`;
    if (contents[this.at + size - 1] >= 0x80) {
      throw fault("bad-length-list", `the last ${name} of a segment must be whole, but has its continuation bit set`, {
        bitOffset,
      });
    }
    this.advance(size);
    return { name, value: length, bitOffset };
  }

  private advance(size: number): void {
    this.taken += size;
    this.at += size;
    if (this.at < this.segments[this.current].contents.length) return;
    this.current++;
    this.at = 1;
  }
}

/** The entries of one TLM segment. A file may have millions, so they are not kept as readings. */
interface TileLengths {
  segment: Unit;
  tiles: Uint16Array;
  lengths: Uint32Array;
}

function* tlmEntries(lists: TileLengths[]): Generator<{ tile?: number; length: number; bitOffset: number }, void> {
  for (const { segment, tiles, lengths } of lists.sort((left, right) => byIndex(left.segment, right.segment))) {
    // Ztlm and Stlm come first.
    const entrySize = (segment.contents.length - 2) / lengths.length;
    for (const [index, length] of lengths.entries()) {
      yield { tile: tiles[index], length, bitOffset: (segment.contentsOffset + 2 + index * entrySize) * 8 };
    }
  }
}

export class LengthListRules implements Partial<Observer> {
  private readonly tlms: TileLengths[] = [];
  private readonly tlmEntries = tlmEntries(this.tlms);
  /** The PLM or PLT segments of the header that is being read. */
  private pending: Unit[] = [];
  private plm: PacketLengths | undefined;
  /** What `plm.taken` will be at the end of this tile-part's lengths. */
  private plmEnd = 0;
  /** A tile-part's PLT may go on to list the packets of the tile's later parts. */
  private readonly plts = new Map<Tile, PacketLengths>();
  /** The tile's PLT, if it has to list this tile-part's packets. */
  private plt: PacketLengths | undefined;
  private partCount = 0;
  /** Under PPM or PPT a packet may take no byte, and then nothing shows which tile-part it is in. */
  private hasPackedHeaders = false;

  constructor(private readonly warn: Warn) {}

  segment(segment: Unit): void {
    const { name } = segment;
    const values = (field: string): number[] => fieldsOf(segment, field).map(({ value }) => value);
    const kept = { ...segment, readings: [] };
    this.hasPackedHeaders ||= name === "PPM" || name === "PPT";
    if (name === "PLM" || name === "PLT") this.pending.push(kept);
    if (name === "TLM")
      this.tlms.push({
        segment: kept,
        tiles: Uint16Array.from(values("Ttlm")),
        lengths: Uint32Array.from(values("Ptlm")),
      });
  }

  mainHeader(): void {
    if (this.pending.length === 0) return;
    this.plm = new PacketLengths("PLM");
    this.plm.append(this.pending.splice(0));
  }

  tilePartHeader({ tile }: TilePart): void {
    const { plm } = this;
    if (plm?.isEmpty)
      throw fault("bad-length-list", `PLM lists ${counted(this.partCount, "tile-part")}, but there are more`, plm);
    if (plm) this.plmEnd = plm.takeByte() + plm.taken;
    if (this.pending.length > 0) {
      const list = this.plts.get(tile) ?? new PacketLengths("PLT");
      list.append(this.pending.splice(0));
      this.plts.set(tile, list);
    }
    const list = this.plts.get(tile);
    this.plt = list?.isEmpty ? undefined : list;
  }

  packet(_part: TilePart, packet: ParsedPacket, start: number): void {
    const length = packet.bodyOffset + packet.bodyLength - start;
    if (length === 0) return;
    if (this.plm) this.checkPacket(this.plm, this.plmEnd, packet, length);
    if (this.plt) this.checkPacket(this.plt, Infinity, packet, length);
  }

  tilePartEnd(part: TilePart): void {
    if (this.tlms.length > 0) this.checkTlm(part);
    if (this.plm) {
      this.refuseRest(this.plm, this.plmEnd);
      if (this.plm.taken !== this.plmEnd)
        throw fault("bad-length-list", "Nplm must count the bytes of its tile-part's packet lengths", this.plm);
    }
    this.partCount++;
  }

  codestreamEnd(): void {
    const tooMany = `lists more than the ${counted(this.partCount, "tile-part")} that there are`;
    const spare = this.tlmEntries.next().value;
    if (spare) throw fault("bad-length-list", `TLM ${tooMany}`, spare);
    if (this.plm?.isEmpty === false) throw fault("bad-length-list", `PLM ${tooMany}`, this.plm);
    for (const plt of this.plts.values()) this.refuseRest(plt, Infinity);
  }

  /** The next length before `end` that stands for some bytes. */
  private nextLength(list: PacketLengths, end: number): Reading | undefined {
    while (!list.isEmpty && list.taken < end) {
      const listed = list.takeLength();
      if (listed.value > 0 || !this.hasPackedHeaders) return listed;
    }
    return undefined;
  }

  private refuseRest(list: PacketLengths, end: number): void {
    const spare = this.nextLength(list, end);
    if (spare) throw fault("bad-length-list", `${list.name} lists more packets than there are`, spare);
  }

  private checkPacket(list: PacketLengths, end: number, { sop }: ParsedPacket, length: number): void {
    const listed = this.nextLength(list, end);
    if (!listed) throw fault("bad-length-list", `${list.name} lists fewer packets than there are`, list);
    if (listed.value === length) return;
    const found = `${listed.name} is ${listed.value}, but the packet has ${counted(length, "byte")}`;
    if (sop === undefined || listed.value !== length - SOP_LENGTH) throw fault("bad-length-list", found, listed);
    this.warn("doubtful-value", `${found} with its SOP`, listed.bitOffset);
  }

  private checkTlm({ tile, length }: TilePart): void {
    const entry = this.tlmEntries.next().value;
    if (!entry)
      throw fault(
        "bad-length-list",
        `TLM lists ${counted(this.partCount, "tile-part")}, but there are more`,
        this.tlms[0].segment,
      );
    // Without Ttlm, each tile has one part, and they come in order.
    const listedTile = entry.tile ?? this.partCount;
    if (listedTile !== tile.index)
      throw fault("bad-length-list", `TLM gives tile ${listedTile} for a part of tile ${tile.index}`, entry);
    if (entry.length !== length)
      throw fault(
        "bad-length-list",
        `Ptlm is ${entry.length}, but the tile-part has ${counted(length, "byte")}`,
        entry,
      );
  }
}
