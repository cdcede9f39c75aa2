import { StuffedReader } from "../../../bitio/readers/stuffed-reader.js";
import { SOP } from "../syntax/constants.js";
import type { Fields } from "../syntax/fields.js";
import { type PacketHeader, packetBodyLength } from "../syntax/packet-header.js";
import type { PrecinctState } from "../syntax/precinct-state.js";
import type { ParsedPacket, Precinct, Tile } from "../syntax/structure.js";
import { Journal } from "../syntax/tag-tree-nodes.js";
import { readEph, readSop, SOP_LENGTH } from "../syntax/whole-packet.js";
import type { ParseContext } from "./context.js";
import { describeBlock } from "./packet-header-reader.js";
import type { PackedHeaders } from "./ppm-and-ppt.js";
import { readStoredHeader } from "./stored-header.js";

export function describePacket(tile: Tile, { component, resolution, index }: Precinct, layer: number): string {
  return `tile ${tile.index}, layer ${layer}, resolution ${resolution}, component ${component}, precinct ${index}`;
}

/** Reads packets from a codestream (ITU-T T.800 B.9), with their headers in place or packed. */
export class PacketReader {
  private readonly stuffed = new StuffedReader(new Uint8Array(0));

  constructor(private readonly context: ParseContext) {}

  /** Reads the tile's packet number `number`, which is the next one of the precinct that `state` stands for. */
  read(tile: Tile, state: PrecinctState<Precinct>, number: number, packed: PackedHeaders | undefined): ParsedPacket {
    const { fields, trace } = this.context;
    const { layout: precinct, layer } = state;
    const place = trace && describePacket(tile, precinct, layer);
    // With a packed header a packet lies in two places, so no group can hold it.
    if (!packed) trace?.open("packet");
    // A packet with a packed header, no SOP and no body has no byte here, so the next SOP may be a later packet's.
    const sopIsInDoubt = packed !== undefined && this.sopIsAhead(tile, number);
    let sop = sopIsInDoubt ? undefined : this.readSop(tile);

    const source = packed?.fields ?? fields;
    const headerOffset = source.offset;
    const header = packed ? packed.read(() => this.readHeader(source, state, place)) : this.readHeader(source, state);
    const headerLength = source.offset - headerOffset;
    if (tile.eph && packed) packed.read(readEph);
    else if (tile.eph) readEph(fields);

    const bodyLength = packetBodyLength(header);
    if (sopIsInDoubt && bodyLength > 0) sop = this.readSop(tile);
    const bodyOffset = fields.offset;
    if (bodyLength > fields.available) {
      fields.need(`the body of the packet of ${describePacket(tile, precinct, layer)}`, bodyLength);
    }
    if (bodyLength > 0 && trace?.wantsSegments()) this.traceSegments(header, precinct, packed && place);
    else fields.skip("packet body", bodyLength, undefined, packed && place);
    if (!packed) trace?.close(number, place);
    return { precinct, layer, sop, eph: tile.eph, header, headerOffset, headerLength, bodyOffset, bodyLength };
  }

  /** Whether an SOP marker segment comes next whose Nsop is that of one of the tile's packets after `number`. */
  private sopIsAhead(tile: Tile, number: number): boolean {
    const { fields } = this.context;
    if (!fields.startsWith(SOP) || fields.available < SOP_LENGTH) return false;
    const nsop = fields.reader.peekBits(SOP_LENGTH * 8) % 0x10000;
    const lead = (nsop - number) & 0xffff;
    return lead > 0 && number + lead < tile.declaredPackets;
  }

  private readSop(tile: Tile): number | undefined {
    const { fields } = this.context;
    if (!tile.sop && fields.startsWith(SOP)) {
      fields.read("marker", 16);
      throw fields.fault("bad-marker", "SOP is not allowed, as bit 1 of Scod is not set");
    }
    return readSop(fields);
  }

  private readHeader(source: Fields, state: PrecinctState, place?: string): PacketHeader {
    const { trace, budget } = this.context;
    source.trace?.open("packet header");
    const headerTrace = trace?.forPacketHeader(source);
    const header = readStoredHeader(source, this.stuffed, state, new Journal(), budget.segments, headerTrace);
    source.trace?.close(undefined, place);
    state.advance(header.contributions);
    return header;
  }

  private traceSegments(header: PacketHeader, precinct: Precinct, place: string | undefined): void {
    const { fields } = this.context;
    fields.trace?.open("packet body");
    for (const { band, x, y, lengths } of header.contributions) {
      for (const length of lengths)
        fields.skip("codeword segment", length, undefined, describeBlock(precinct, band, x, y));
    }
    fields.trace?.close(undefined, place);
  }
}
