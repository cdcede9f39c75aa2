// What a packet's own bytes may be (T.800 A.1.1, A.8, B.10.7).
import type { Observer } from "../../../formats/jpeg2000/decode/context.js";
import { describeMarker, EPH } from "../../../formats/jpeg2000/syntax/constants.js";
import type { ParsedPacket, Tile, TilePart } from "../../../formats/jpeg2000/syntax/structure.js";
import { fault, type Warn } from "./units.js";

/** After an FF, coded data has no byte as high as this. */
const LOWEST_DELIMITER = 0x90;
/** Where Nsop lies in its marker segment. */
const NSOP_OFFSET = 4;

export class PacketRules implements Partial<Observer> {
  private readonly packetCounts = new Map<Tile, number>();

  constructor(
    private readonly bytes: Uint8Array,
    private readonly warn: Warn,
  ) {}

  packet({ tile }: TilePart, packet: ParsedPacket, start: number): void {
    const number = this.packetCounts.get(tile) ?? 0;
    this.packetCounts.set(tile, number + 1);
    if (packet.sop !== undefined && packet.sop !== number % 0x10000) {
      const message = `Nsop must be ${number % 0x10000}, the packet's number in its tile, got ${packet.sop}`;
      throw fault("packet-number", message, { bitOffset: (start + NSOP_OFFSET) * 8 });
    }
    if (packet.bodyLength > 0) this.checkBody(packet);
  }

  private checkBody({ header, bodyOffset, bodyLength, eph }: ParsedPacket): void {
    const body = this.bytes.subarray(bodyOffset, bodyOffset + bodyLength);
    for (let at = body.indexOf(0xff); at >= 0 && at + 1 < bodyLength; at = body.indexOf(0xff, at + 1)) {
      if (body[at + 1] < LOWEST_DELIMITER) continue;
      const marker = 0xff00 + body[at + 1];
      const place = { bitOffset: (bodyOffset + at) * 8 };
      if (marker === EPH && at === 0 && !eph) {
        throw fault("undeclared-eph", "FF92 follows a packet header, but bit 2 of Scod declares no EPH", place);
      }
      throw fault(
        "marker-in-data",
        `a code-block's data must have nothing above FF8F, got ${describeMarker(marker)}`,
        place,
      );
    }
    let end = 0;
    for (const { lengths } of header.contributions) {
      for (const length of lengths) {
        end += length;
        if (length === 0 || body[end - 1] !== 0xff) continue;
        const message = "a code-block's data ends in FF, which could make a marker with whatever follows it";
        this.warn("data-ends-in-ff", message, (bodyOffset + end - 1) * 8);
      }
    }
  }
}
