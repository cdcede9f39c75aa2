import { type ByteSource, badNumber, checkOptions, toBytes } from "../../bitio/arguments.js";
import { DecodeError } from "../../bitio/errors.js";
import { checkIntegers } from "../entropy/models/symbols.js";

/** How the list of a move-to-front transform starts. Both sides must say the same. */
export interface MoveToFrontOptions {
  /** The bytes that may occur, each once, front first. The default is 0 to 255. */
  alphabet?: ArrayLike<number>;
}

/**
 * Replaces each byte with its place in a list, and moves it to the front. A byte that was just seen becomes 0.
 *
 * @example
 * moveToFront(Uint8Array.of(7, 7, 9, 7), { alphabet: [9, 8, 7] }); // Uint8Array [2, 0, 1, 1]
 */
export function moveToFront(data: ByteSource, options?: MoveToFrontOptions): Uint8Array<ArrayBuffer> {
  const bytes = toBytes("data", data);
  const { list, size } = startList(options);
  const places = new Uint8Array(bytes.length);
  for (let at = 0; at < bytes.length; at++) {
    const place = findPlace(list, bytes[at]);
    if (place >= size) throw badNumber(`data[${at}]`, "a byte of the alphabet", bytes[at]);
    if (place > 0) promote(list, place);
    places[at] = place;
  }
  return places;
}

/** Undoes `moveToFront`. A place past the end of the alphabet is a `DecodeError`. */
export function inverseMoveToFront(data: ByteSource, options?: MoveToFrontOptions): Uint8Array<ArrayBuffer> {
  const places = toBytes("data", data);
  const { list, size } = startList(options);
  const bytes = new Uint8Array(places.length);
  for (let at = 0; at < places.length; at++) {
    const place = places[at];
    if (place >= size) throw new DecodeError("value-out-of-range", `a list of ${size} has no place ${place}`, 8 * at);
    if (place > 0) promote(list, place);
    bytes[at] = list[0];
  }
  return bytes;
}

/** The list has four bytes to a word, lowest first, so that they are searched and moved four at a time. */
function startList(options: MoveToFrontOptions | undefined): { list: Int32Array; size: number } {
  const { alphabet = new Uint8Array(256).map((_, byte) => byte) } = checkOptions(options);
  checkIntegers("alphabet", alphabet, 256, 0, 255);
  const list = new Int32Array(64);
  for (let place = 0; place < alphabet.length; place++) {
    const byte = alphabet[place];
    if (findPlace(list, byte) < place) throw badNumber(`alphabet[${place}]`, "unlike the bytes before it", byte);
    list[place >> 2] |= byte << (8 * (place & 3));
  }
  return { list, size: alphabet.length };
}

function findPlace(list: Int32Array, byte: number): number {
  const pattern = Math.imul(byte, 0x01010101);
  for (let word = 0; word < 64; word++) {
    const difference = list[word] ^ pattern;
    // The lowest byte that is 0 is the lowest one to borrow.
    const borrows = (difference - 0x01010101) & ~difference & 0x80808080;
    if (borrows !== 0) return 4 * word + ((31 - Math.clz32(borrows & -borrows)) >> 3);
  }
  return 256;
}

function promote(list: Int32Array, place: number): void {
  const lastWord = place >> 2;
  const shift = 8 * (place & 3);
  const last = list[lastWord];
  let carried = (last >>> shift) & 255;
  for (let word = 0; word < lastWord; word++) {
    const bytes = list[word];
    list[word] = (bytes << 8) | carried;
    carried = bytes >>> 24;
  }
  const stays = -256 << shift;
  list[lastWord] = (last & stays) | (((last << 8) | carried) & ~stays);
}
