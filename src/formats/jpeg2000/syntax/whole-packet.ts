// A packet with its markers (ITU-T T.800 A.8, B.9).
import { mustBe } from "../../../bitio/arguments.js";
import type { MsbReader } from "../../../bitio/readers/msb-reader.js";
import type { MsbWriter } from "../../../bitio/writers/msb-writer.js";
import { EPH, SOP } from "./constants.js";
import type { Fields } from "./fields.js";
import { expectMarker } from "./marker-segment.js";
import type { PacketHeader } from "./packet-header.js";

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

export const LSOP = 4;
/** The marker, Lsop and Nsop. */
export const SOP_LENGTH = 6;

/** Reads an SOP marker segment if one comes next, and returns its number. */
export function readSop(fields: Fields): number | undefined {
  if (!fields.startsWith(SOP)) return undefined;
  fields.trace?.open("SOP");
  fields.read("marker", 16);
  fields.read("Lsop", 16, LSOP, LSOP);
  const sop = fields.read("Nsop", 16);
  fields.trace?.close();
  return sop;
}

export function readEph(fields: Fields): void {
  expectMarker(fields, EPH);
  fields.trace?.close();
}

export function checkAligned(name: string, { isAligned, bitPosition }: MsbWriter | MsbReader): void {
  if (!isAligned) throw new RangeError(mustBe(`${name}.bitPosition`, "a multiple of 8", bitPosition));
}
