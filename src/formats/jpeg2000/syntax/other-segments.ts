// The marker segments that packets can be found without (ITU-T T.800 A.6.3 to A.6.5, A.7.1 to A.7.3, A.9).
// Their grammar is checked here, and their values by the inspector.
import type { MsbWriter } from "../../../bitio/writers/msb-writer.js";
import { readComponentNumber } from "./coding-segments.js";
import type { Fields } from "./fields.js";
import type { ImageGrid } from "./structure.js";

export const NO_QUANTIZATION = 0;
export const SCALAR_DERIVED = 1;
const SCALAR_EXPOUNDED = 2;
export const LATIN_TEXT = 1;

/** The rest of a QCD (`suffix` is `"qcd"`) or QCC marker segment. */
export function readQuantization(fields: Fields, suffix: string): void {
  const style = fields.read(`S${suffix}`, 8) & 31;
  if (style > SCALAR_EXPOUNDED) throw fields.unsupported(`Part 2's quantization style ${style}`);
  const name = `SP${suffix}`;
  do {
    const width = style === NO_QUANTIZATION ? 8 : 16;
    const value = fields.peek(name, width);
    const meaning = fields.trace && `exponent ${value >> (width - 5)}${width > 8 ? `, mantissa ${value & 0x7ff}` : ""}`;
    fields.skip(name, width / 8, value, meaning);
  } while (style !== SCALAR_DERIVED && fields.offset < fields.end);
}

/** The parameters of a QCD marker segment for a reversible wavelet. `exponents` is by subband, LL first. */
export function writeQcd(writer: MsbWriter, guardBits: number, exponents: readonly number[]): void {
  writer.writeBits(guardBits, 3);
  writer.writeBits(NO_QUANTIZATION, 5);
  for (const exponent of exponents) writer.writeBits(exponent << 3, 8);
}

export function readRgn(fields: Fields, image: ImageGrid): void {
  readComponentNumber(fields, "Crgn", image);
  const style = fields.read("Srgn", 8);
  if (style !== 0) throw fields.unsupported(`Part 2's region of interest (Srgn ${style})`);
  fields.read("SPrgn", 8);
}

export function readTlm(fields: Fields): void {
  fields.read("Ztlm", 8);
  const sizes = fields.read("Stlm", 8);
  const tileBytes = (sizes >> 4) & 3;
  if (tileBytes === 3 || sizes & 0x8f) {
    throw fields.fault("reserved-bits", `Stlm must be 0, 16, 32, 64, 80 or 96, got ${sizes}`);
  }
  while (fields.offset < fields.end) {
    if (tileBytes > 0) fields.read("Ttlm", tileBytes * 8);
    fields.read("Ptlm", sizes & 0x40 ? 32 : 16);
  }
}

/** A tile-part's lengths may run on into the next PLM, with no Nplm there, so one segment cannot be divided alone. */
export function readPlm(fields: Fields): void {
  fields.read("Zplm", 8);
  fields.skipRest("Nplm and Iplm");
}

/** The Iplt or Iplm at `start`: seven bits a byte, whose high bit says that another follows. */
export function packetLengthAt(bytes: Uint8Array, start: number): { length: number; size: number } {
  let length = 0;
  let size = 0;
  for (let byte = 0x80; byte >= 0x80 && start + size < bytes.length; size++) {
    byte = bytes[start + size];
    length = Math.min(length * 128 + (byte & 0x7f), Number.MAX_SAFE_INTEGER);
  }
  return { length, size };
}

export function readPlt(fields: Fields): void {
  fields.read("Zplt", 8);
  fields.need("Iplt", fields.end - fields.offset);
  const list = fields.ahead();
  for (let at = 0; at < list.length; ) {
    const { length, size } = packetLengthAt(list, at);
    fields.skip("Iplt", size, length);
    at += size;
  }
}

export function readCrg(fields: Fields, image: ImageGrid): void {
  for (let left = image.components.length; left > 0; left--) {
    fields.read("Xcrg", 16);
    fields.read("Ycrg", 16);
  }
}

export function readCom(fields: Fields): void {
  if (fields.read("Rcom", 16) === LATIN_TEXT && fields.trace) fields.readText("Ccom", fields.end - fields.offset);
  else fields.skipRest("Ccom");
}
