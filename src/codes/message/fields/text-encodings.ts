/** The encodings of `string`. Latin-1 is ISO 8859-1: U+0000 to U+00FF, a byte each. */
export type TextEncoding = "utf-8" | "latin1" | "utf-16le" | "utf-16be";

export interface TextCodec {
  /** The size of a code unit, and so of a NUL. */
  unitBytes: number;
  /** Stores `text`, which takes at most three bytes a character, and returns its size. */
  encode(text: string, target: Uint8Array): number;
  /** Gives `undefined` for bytes that are not valid. */
  decode(bytes: Uint8Array, length: number): string | undefined;
}

/** Matches a surrogate without its partner. */
const LONE_SURROGATE = /\p{Surrogate}/u;

function unencodable(text: string, index: number, encoding: string): RangeError {
  const codePoint = (text.codePointAt(index) as number).toString(16).toUpperCase().padStart(4, "0");
  return new RangeError(`value must be text that ${encoding} can hold, got U+${codePoint} at index ${index}`);
}

function checkWellFormed(text: string, encoding: string): void {
  const index = text.search(LONE_SURROGATE);
  if (index >= 0) throw unencodable(text, index, encoding);
}

function fromCodeUnits(count: number, unitAt: (index: number) => number): string {
  let text = "";
  // In pieces, as the number of arguments to a call is limited.
  for (let from = 0; from < count; from += 4096) {
    const units: number[] = [];
    for (let index = from; index < Math.min(count, from + 4096); index++) units.push(unitAt(index));
    text += String.fromCharCode(...units);
  }
  return text;
}

/** Up to here, joining characters is quicker than a call to the platform's codec. */
const SHORT_TEXT = 12;

function utf8(): TextCodec {
  const encoder = new TextEncoder();
  // A byte-order mark is part of the text.
  const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  return {
    unitBytes: 1,
    encode(text, target) {
      let index = 0;
      for (; index < text.length && text.charCodeAt(index) < 0x80; index++) target[index] = text.charCodeAt(index);
      if (index === text.length) return index;
      checkWellFormed(text, "UTF-8");
      return encoder.encodeInto(text, target).written;
    },
    decode(bytes, length) {
      let text = "";
      while (text.length < length && length <= SHORT_TEXT && bytes[text.length] < 0x80) {
        text += String.fromCharCode(bytes[text.length]);
      }
      if (text.length === length) return text;
      try {
        return decoder.decode(bytes.subarray(0, length));
      } catch {
        return undefined;
      }
    },
  };
}

const latin1: TextCodec = {
  unitBytes: 1,
  encode(text, target) {
    for (let index = 0; index < text.length; index++) {
      if (text.charCodeAt(index) > 0xff) throw unencodable(text, index, "Latin-1");
      target[index] = text.charCodeAt(index);
    }
    return text.length;
  },
  // The platform's "latin1" is Windows-1252.
  decode: (bytes, length) => fromCodeUnits(length, (index) => bytes[index]),
};

function utf16(lowByte: 0 | 1): TextCodec {
  return {
    unitBytes: 2,
    encode(text, target) {
      checkWellFormed(text, "UTF-16");
      for (let index = 0; index < text.length; index++) {
        target[2 * index + lowByte] = text.charCodeAt(index);
        target[2 * index + 1 - lowByte] = text.charCodeAt(index) >> 8;
      }
      return text.length * 2;
    },
    decode(bytes, length) {
      const unitAt = (index: number): number => bytes[2 * index + lowByte] | (bytes[2 * index + 1 - lowByte] << 8);
      const text = fromCodeUnits(length >>> 1, unitAt);
      return length % 2 === 1 || LONE_SURROGATE.test(text) ? undefined : text;
    },
  };
}

export function textCodec(encoding: TextEncoding): TextCodec {
  if (encoding === "utf-8") return utf8();
  return encoding === "latin1" ? latin1 : utf16(encoding === "utf-16le" ? 0 : 1);
}
