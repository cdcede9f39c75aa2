// How a format shows in its first bytes, so that a decoder can say what it was given instead of its own.

/** Each signature has one character a byte. */
export const FOREIGN_SIGNATURES: readonly (readonly [signature: string, name: string])[] = [
  ["PK\x03\x04", "a ZIP archive"],
  ["\x89PNG", "a PNG image"],
  ["\xfd7zXZ", "an xz file"],
  ["BZh", "a bzip2 file"],
  ["\x04\x22\x4d\x18", "an LZ4 frame"],
];

export type StreamFormat = "deflate" | "zlib" | "gzip" | "zstd";

const DECODERS = {
  deflate: "inflate from bitloom/deflate",
  zlib: "unzlib from bitloom/deflate",
  gzip: "gunzip from bitloom/deflate",
  zstd: "zstdDecompress from bitloom/zstd",
};

const startsWith = (head: Uint8Array, signature: string): boolean =>
  [...signature].every((letter, index) => letter.charCodeAt(0) === head[index]);

/** CM is 8, CINFO at most 7, and FCHECK is right. */
export const hasZlibHeader = (head: Uint8Array): boolean =>
  (head[0] & 0x8f) === 8 && (head[0] * 256 + head[1]) % 31 === 0;

/** Read as deflate, zlib's first byte starts a stored block. Only LEN and NLEN tell the two apart. */
export const hasStoredLengths = (head: Uint8Array): boolean =>
  (head[1] ^ head[3]) === 0xff && (head[2] ^ head[4]) === 0xff;

/** Raw deflate has no signature. */
export function formatOf(head: Uint8Array): StreamFormat | undefined {
  if (startsWith(head, "\x1f\x8b")) return "gzip";
  if (startsWith(head, "\x28\xb5\x2f\xfd")) return "zstd";
  return hasZlibHeader(head) ? "zlib" : undefined;
}

/** What a decoder of `own` that has failed should say of an input that starts with `head`, and looks like `seen`. */
export function adviceFor(own: StreamFormat, seen: StreamFormat | undefined, head: Uint8Array): string | undefined {
  if (seen === own) return undefined;
  const foreign = FOREIGN_SIGNATURES.find(([signature]) => startsWith(head, signature));
  if (foreign) return `the input looks like ${foreign[1]}`;
  return seen && `the input looks like ${seen === "deflate" ? "raw deflate" : seen}: call ${DECODERS[seen]}`;
}
