import { checkBoolean, checkInteger, mustBe, toBytes } from "../../../bitio/arguments.js";
import { MsbWriter } from "../../../bitio/writers/msb-writer.js";
import { StuffedWriter } from "../../../bitio/writers/stuffed-writer.js";
import { EPH, SOP } from "../syntax/constants.js";
import { packetBodyLength } from "../syntax/packet-header.js";
import type { PrecinctState } from "../syntax/precinct-state.js";
import { transact } from "../syntax/tag-tree-nodes.js";
import { checkAligned, LSOP, type Packet } from "../syntax/whole-packet.js";
import { PacketHeaderWriter, writeHeaderFields } from "./packet-header-writer.js";

/**
 * Writes the next packet of the precinct that `headers` stands for: SOP, header, EPH and body, whole or not at all.
 *
 * @example
 * writePacket(writer, headers, { sop: 0, header: { contributions: [] }, eph: true, body: new Uint8Array(0) });
 * // FF 91 00 04 00 00  00  FF 92
 */
export function writePacket(writer: MsbWriter, headers: PacketHeaderWriter, packet: Packet): void {
  if (!(writer instanceof MsbWriter)) throw new TypeError(mustBe("writer", "an MsbWriter", writer));
  if (!(headers instanceof PacketHeaderWriter)) throw new TypeError(mustBe("headers", "a PacketHeaderWriter", headers));
  checkAligned("writer", writer);
  writePacketThrough(new StuffedWriter({ initialCapacity: 64 }), writer, headers.state, packet);
}

/** `writePacket`, with `stuffed` as scratch. */
export function writePacketThrough(
  stuffed: StuffedWriter,
  writer: MsbWriter,
  state: PrecinctState,
  packet: Packet,
): void {
  const body = toBytes("packet.body", packet?.body);
  const written = transact(writer, (journal) => {
    stuffed.reset();
    const contributions = writeHeaderFields(stuffed, state, journal, packet.header);
    const bodyLength = packetBodyLength(packet.header);
    checkInteger("packet.body.length", body.length, bodyLength, bodyLength);
    if (packet.sop !== undefined) {
      for (const word of [SOP, LSOP, checkInteger("packet.sop", packet.sop, 0, 0xffff)]) writer.writeBits(word, 16);
    }
    writer.writeBytes(stuffed.wholeBytes);
    if (checkBoolean("packet.eph", packet.eph ?? false)) writer.writeBits(EPH, 16);
    writer.writeBytes(body);
    return contributions;
  });
  if (written) state.advance(written);
}
