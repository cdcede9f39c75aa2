import { checkBoolean, checkInteger, checkOptions, mustBe, toBytes } from "../../../bitio/arguments.js";
import { atOffset, DecodeError } from "../../../bitio/errors.js";
import { MsbReader } from "../../../bitio/readers/msb-reader.js";
import { StuffedReader } from "../../../bitio/readers/stuffed-reader.js";
import type { Trace } from "../../../bitio/trace.js";
import { MsbWriter } from "../../../bitio/writers/msb-writer.js";
import { StuffedWriter } from "../../../bitio/writers/stuffed-writer.js";
import type { Allowance } from "../decode/limits.js";
import { PacketHeaderReader, readHeaderFields } from "../decode/packet-header-reader.js";
import { PacketHeaderWriter, writeHeaderFields } from "../encode/packet-header-writer.js";
import { EPH, SOP } from "./constants.js";
import { FieldReader } from "./fields.js";
import { expectMarker } from "./marker-segment.js";
import { type PacketHeader, packetBodyLength } from "./packet-header.js";
import type { PrecinctState } from "./precinct-state.js";
import { type Journal, transact } from "./tag-tree-nodes.js";

/** The markers around a packet header. */
export interface PacketMarkers {
  /** The number, 0 to 65,535, in the SOP marker segment before the header, if there is one. */
  sop?: number;
  /** Whether an EPH marker follows the header. */
  eph?: boolean;
}

/** A whole packet, as it lies in a tile-part that has no packed headers. */
export interface Packet extends PacketMarkers {
  header: PacketHeader;
  /** The segments of all contributions, one after the other. */
  body: Uint8Array;
}

const LSOP = 4;

/** Reads an SOP marker segment if one comes next, and returns its number. */
export function readSop(fields: FieldReader): number | undefined {
  if (!fields.startsWith(SOP)) return undefined;
  fields.trace?.open("SOP");
  fields.read("marker", 16);
  fields.read("Lsop", 16, LSOP, LSOP);
  const sop = fields.read("Nsop", 16);
  fields.trace?.close();
  return sop;
}

export function readEph(fields: FieldReader): void {
  expectMarker(fields, EPH);
  fields.trace?.close();
}

/** Reads the header at which `fields` stands, with `stuffed` as scratch. `trace` counts from the header's start. */
export function readStoredHeader(
  fields: FieldReader,
  stuffed: StuffedReader,
  state: PrecinctState,
  journal: Journal,
  segments?: Allowance,
  trace?: Trace,
): PacketHeader {
  const start = fields.offset;
  const end = start + fields.available;
  stuffed.reset(fields.bytes.subarray(start, end));
  try {
    const header = readHeaderFields(stuffed, state, journal, segments, trace);
    fields.offset += stuffed.bytePosition;
    return header;
  } catch (error) {
    // A reader that stands after a last FF counts the stuffed bit that is missing.
    const locate = (bitOffset: number): number => Math.min(start * 8 + bitOffset, end * 8);
    if (!(error instanceof DecodeError && error.code === "truncated")) throw relocated(error, locate);
    throw fields.shortage("a packet header needs more bytes", end + 1, locate(error.bitOffset));
  }
}

/** An error from a reader that saw only a piece of the input, with the offset that it has in the whole. */
export function relocated(error: unknown, locate: (bitOffset: number) => number): unknown {
  return error instanceof DecodeError ? new DecodeError(error.code, error.message, locate(error.bitOffset)) : error;
}

function checkAligned(name: string, { isAligned, bitPosition }: MsbWriter | MsbReader): void {
  if (!isAligned) throw new RangeError(mustBe(`${name}.bitPosition`, "a multiple of 8", bitPosition));
}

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
    const fields = new FieldReader(reader.bytes.subarray(0, Math.floor(reader.end / 8)));
    fields.offset = reader.position / 8;
    try {
      const { sop, header } = atOffset(reader.droppedBytes * 8, () => {
        const sop = readSop(fields);
        const header = readStoredHeader(fields, new StuffedReader(fields.bytes), headers.state, journal);
        if (eph) readEph(fields);
        return { sop, header };
      });
      reader.skip(fields.offset * 8 - reader.position);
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
