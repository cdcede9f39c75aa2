import { MsbReader, MsbWriter, toBitString } from "bitloom";
import { refusal } from "../../support/bytes.js";

/** The bits of `value` on an MSB stream. */
export function bitsOf(code, value) {
  const writer = new MsbWriter();
  code.write(writer, value);
  return toBitString(writer);
}

/** `bits` may have spaces between its fields. */
export function readBits(code, bits) {
  const writer = new MsbWriter();
  for (const bit of bits.replaceAll(" ", "")) writer.writeBit(Number(bit));
  const reader = new MsbReader(writer.finish(), { bitLength: writer.bitPosition });
  const value = code.read(reader);
  reader.expectEnd();
  return value;
}

export const hexBits = (hex) => hex.replace(/\w\w/g, (pair) => Number.parseInt(pair, 16).toString(2).padStart(8, "0"));

export const reread = (code, value) => readBits(code, bitsOf(code, value));

export const refused = (code, bits) => refusal(() => readBits(code, bits));
