import { viewOf } from "../../bitio/arguments.js";
import { FOREIGN_SIGNATURES } from "../../formats/codec/signatures.js";
import type { Format } from "../report.js";

/** Signatures are strings of one character a byte. A mask says which bits of the first byte are fixed. */
const OWN: readonly (readonly [signature: string, format: Format, mask?: number])[] = [
  ["\x1f\x8b", "gzip"],
  ["\x28\xb5\x2f\xfd", "zstd"],
  // Skippable frames, and the frames of zstd before 1.0, which the decoder refuses in its own words.
  ["\x50\x2a\x4d\x18", "zstd", 0xf0],
  ["\x20\xb5\x2f\xfd", "zstd", 0xf8],
  ["\xff\x4f\xff\x51", "jpeg2000"],
  ["\0\0\0\x0cjP  ", "jpeg2000"],
];

/** Beside those that the decoders know. */
const OTHER_FOREIGN: typeof FOREIGN_SIGNATURES = [
  ["PK\x05\x06", "an empty ZIP archive"],
  ["PK\x07\x08", "part of a split ZIP archive"],
  ["\x02\x21\x4c\x18", "a legacy LZ4 frame"],
  ["7z\xbc\xaf", "a 7z archive"],
  ["Rar!", "a RAR archive"],
  ["LZIP", "an lzip file"],
  ["\x1f\x9d", "a Unix compress (.Z) file"],
  ["\xff\xd8\xff", "a JPEG image (not JPEG 2000)"],
  ["%PDF", "a PDF document"],
  ["\x37\xa4\x30\xec", "a zstd dictionary"],
];

function matches(bytes: Uint8Array, signature: string, at: number = 0, mask: number = 0xff): boolean {
  if (at + signature.length > bytes.length) return false;
  return [...signature].every(
    (letter, index) => letter.charCodeAt(0) === (bytes[at + index] & (index > 0 ? 0xff : mask)),
  );
}

/** The format whose magic number `head` starts with. */
export function formatBySignature(head: Uint8Array): Format | undefined {
  return OWN.find(([signature, , mask]) => matches(head, signature, 0, mask))?.[1];
}

/** The format whose magic number goes on where this very short input stops. */
export function formatByCutSignature(bytes: Uint8Array): Format | undefined {
  return OWN.find(([signature, , mask]) => !mask && matches(bytes, signature.slice(0, bytes.length)))?.[1];
}

/** Where a stream that we can read lies in a ZIP or PNG file, in words. */
function embeddedStream(head: Uint8Array): string {
  const view = viewOf(head);
  if (matches(head, "PK\x03\x04") && head.length >= 30 && view.getUint16(8, true) === 8) {
    const offset = 30 + view.getUint16(26, true) + view.getUint16(28, true);
    return ` (its first entry is a deflate stream at offset ${offset})`;
  }
  if (matches(head, "\x89PNG")) {
    for (let chunk = 8; chunk + 8 <= head.length; chunk += 12 + view.getUint32(chunk)) {
      if (matches(head, "IDAT", chunk + 4))
        return ` (its first IDAT chunk starts a zlib stream at offset ${chunk + 8})`;
    }
  }
  return "";
}

/** What the input is, if it is in a well-known format that is none of ours: `"a ZIP archive"`. */
export function nameForeign(head: Uint8Array): string | undefined {
  const name = [...FOREIGN_SIGNATURES, ...OTHER_FOREIGN].find(([signature]) => matches(head, signature))?.[1];
  return name && name + embeddedStream(head);
}
