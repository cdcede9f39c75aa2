import { type ByteSource, checkBoolean, checkInteger, checkOptions, toBytes, viewOf } from "../../bitio/arguments.js";
import { reverseBits } from "../../bitio/widths.js";

/** A CRC, as the catalogues of CRCs write it. */
export interface CrcParameters {
  /** How many bits the CRC has, 1 to 32. */
  width: number;
  /** The generator without its highest term, with x^0 in the lowest bit, whether or not the CRC is reflected. */
  polynomial: number;
  /** The register at the start, also unreflected. The default is 0. */
  initial?: number;
  /** Whether each byte goes in low bit first, and the result comes out reversed. The default is false. */
  reflected?: boolean;
  /** What the result is XORed with. The default is 0. */
  xorOut?: number;
}

/** How many bytes one step of the loop takes. Each has a table of its own, so the look-ups do not wait on each other. */
const SLICES = 8;

/**
 * Makes the function that computes a CRC. For data in pieces, pass it the result so far as `previous`.
 *
 * @example
 * const crc16 = crc({ width: 16, polynomial: 0x1021, initial: 0xffff });
 * crc16(new TextEncoder().encode("123456789")); // 0x29b1
 */
export function crc(parameters: CrcParameters): (bytes: ByteSource, previous?: number) => number {
  const { initial = 0, reflected = false, xorOut = 0 } = checkOptions(parameters);
  const width = checkInteger("width", parameters?.width, 1, 32);
  const max = 2 ** width - 1;
  const polynomial = checkInteger("polynomial", parameters.polynomial, 1, max);
  checkInteger("initial", initial, 0, max);
  checkBoolean("reflected", reflected);
  checkInteger("xorOut", xorOut, 0, max);

  // One loop serves every CRC, as the register's lowest byte is always the one that meets the next byte of input.
  // A reflected CRC is like that as it stands. Any other is moved to the top of the word, and its bytes are swapped.
  const toRegister = (value: number): number => (reflected ? value | 0 : swapBytes(value << (32 - width)));
  const fromRegister = (register: number): number => (reflected ? register : swapBytes(register) >>> (32 - width));
  const ofNoBytes = ((reflected ? reverseBits(initial, width) : initial) ^ xorOut) >>> 0;
  let table: Int32Array | undefined;
  return (bytes, previous = ofNoBytes) => {
    const view = viewOf(toBytes("bytes", bytes));
    const register = toRegister(checkInteger("previous", previous, 0, max) ^ xorOut);
    table ??= makeTable(polynomial << (32 - width), reflected);
    return (fromRegister(advance(table, register, view)) ^ xorOut) >>> 0;
  };
}

function swapBytes(word: number): number {
  return (word << 24) | ((word & 0xff00) << 8) | ((word >>> 8) & 0xff00) | (word >>> 24);
}

/** Entry `256 * k + byte` is the register after `byte` and `k` zero bytes. `divisor` stands at the top of its word. */
function makeTable(divisor: number, reflected: boolean): Int32Array {
  const table = new Int32Array(256 * SLICES);
  for (let byte = 0; byte < 256; byte++) {
    let remainder = reflected ? reverseBits(byte, 32) : byte << 24;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder << 1) ^ ((remainder >> 31) & divisor);
    table[byte] = reflected ? reverseBits(remainder, 32) : swapBytes(remainder);
  }
  for (let index = 256; index < table.length; index++) {
    table[index] = (table[index - 256] >>> 8) ^ table[table[index - 256] & 255];
  }
  return table;
}

function advance(table: Int32Array, start: number, view: DataView): number {
  const end = view.byteLength;
  let register = start;
  let at = 0;
  for (; at <= end - SLICES; at += SLICES) {
    const first = view.getInt32(at, true) ^ register;
    const second = view.getInt32(at + 4, true);
    register =
      table[768 + (second & 255)] ^
      table[512 + ((second >>> 8) & 255)] ^
      table[256 + ((second >>> 16) & 255)] ^
      table[second >>> 24] ^
      table[1792 + (first & 255)] ^
      table[1536 + ((first >>> 8) & 255)] ^
      table[1280 + ((first >>> 16) & 255)] ^
      table[1024 + (first >>> 24)];
  }
  for (; at < end; at++) register = (register >>> 8) ^ table[(register ^ view.getUint8(at)) & 255];
  return register;
}
