import { checkBoolean, checkOptions, mustBe } from "../../../bitio/arguments.js";
import { DecodeError } from "../../../bitio/errors.js";
import { MsbReader } from "../../../bitio/readers/msb-reader.js";
import { StuffedReader } from "../../../bitio/readers/stuffed-reader.js";
import { Fields } from "../syntax/fields.js";
import { packetBodyLength } from "../syntax/packet-header.js";
import { transact } from "../syntax/tag-tree-nodes.js";
import { checkAligned, type Packet, type PacketMarkers, readEph, readSop } from "../syntax/whole-packet.js";
import { PacketHeaderReader } from "./packet-header-reader.js";
import { readStoredHeader } from "./stored-header.js";

/**
 * The mirror of `writePacket`. An SOP is found if it is there; `eph` says whether an EPH must be, as Scod does.
 * The body is a copy.
 */
export function readPacket(
  reader: MsbReader,
  headers: PacketHeaderReader,
  options?: Pick<PacketMarkers, "eph">,
): Packet {
  if (!(reader instanceof MsbReader)) throw new TypeError(mustBe("reader", "an MsbReader", reader));
  if (!(headers instanceof PacketHeaderReader)) throw new TypeError(mustBe("headers", "a PacketHeaderReader", headers));
  checkAligned("reader", reader);
  const eph = checkBoolean("eph", checkOptions(options).eph ?? false);
  const packet = transact(reader, (journal): Packet | undefined => {
    const fields = new Fields(reader);
    try {
      const sop = readSop(fields);
      const header = readStoredHeader(fields, new StuffedReader(new Uint8Array(0)), headers.state, journal);
      if (eph) readEph(fields);
      return { sop, header, eph, body: reader.readBytes(packetBodyLength(header)) };
    } catch (error) {
      if (!(reader.flagsOverflow && error instanceof DecodeError && error.code === "truncated")) throw error;
      reader.setExhausted(true);
      return undefined;
    }
  });
  if (packet) headers.state.advance(packet.header.contributions);
  return packet ?? { header: { contributions: [], zeroLength: true }, eph, body: new Uint8Array(0) };
}
