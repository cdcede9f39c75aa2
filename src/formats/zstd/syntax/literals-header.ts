import { checkChoice, checkInteger, mustBe } from "../../../bitio/arguments.js";
import type { LsbReader } from "../../../bitio/readers/lsb-reader.js";
import type { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import { MAX_BLOCK_SIZE } from "./constants.js";
import { checkHeader, type FieldReader, putLittleEndian, readHeader, writeHeader } from "./fields.js";

/** How a block holds its literals. `"treeless"` is Huffman-coded with the tree that was described last. */
export type ZstdLiteralsType = "raw" | "rle" | "compressed" | "treeless";

/** A `Literals_Section_Header`. */
export interface ZstdLiteralsHeader {
  type: ZstdLiteralsType;
  /** How many literals there are, up to 128 Ki. */
  regeneratedSize: number;
  /** For the two Huffman-coded types: the bytes that follow, tree and jump table included. */
  compressedSize?: number;
  /** For the two Huffman-coded types. The default is 4. One stream allows sizes up to 1,023. */
  streams?: 1 | 4;
  /** The header's own bytes: 1 to 3, or 3 to 5 for the Huffman-coded types. The default is the fewest that serve. */
  headerSize?: number;
}

export const LITERALS_TYPES: readonly ZstdLiteralsType[] = ["raw", "rle", "compressed", "treeless"];

/** Four streams cannot share fewer literals, as the first three hold a quarter each, rounded up. */
const MIN_FOUR_STREAM_LITERALS = 6;

function isHuffmanCoded(type: ZstdLiteralsType): boolean {
  return type === "compressed" || type === "treeless";
}

/** The width of each of the two sizes in a Huffman-coded header. */
function sizeWidth(headerSize: number): number {
  return headerSize * 4 - 2;
}

export function parseLiteralsHeader(fields: FieldReader, maxSize: number = MAX_BLOCK_SIZE): ZstdLiteralsHeader {
  const type = LITERALS_TYPES[fields.read("Literals_Block_Type", 2)];
  const coded = isHuffmanCoded(type);
  // In the other types, a Size_Format that starts with 0 has no second bit.
  const short = !coded && fields.reader.peekBits(1) === 0;
  const format = fields.read("Size_Format", short ? 1 : 2);
  const headerSize = coded ? Math.max(3, format + 2) : short ? 1 : 2 + (format >> 1);
  const width = coded ? sizeWidth(headerSize) : short ? 5 : headerSize * 8 - 4;
  const regeneratedSize = fields.read("Regenerated_Size", width, maxSize, "block-too-large");
  if (!coded) return { type, regeneratedSize, headerSize };
  if (format && regeneratedSize < MIN_FOUR_STREAM_LITERALS) {
    throw fields.fault("too-few-literals", regeneratedSize, "at least 6 for 4 streams");
  }
  const compressedSize = fields.read("Compressed_Size", width);
  return { type, regeneratedSize, headerSize, compressedSize, streams: format ? 4 : 1 };
}

function leastHeaderSize({ type, regeneratedSize, compressedSize = 0 }: ZstdLiteralsHeader): number {
  if (!isHuffmanCoded(type)) return regeneratedSize < 2 ** 5 ? 1 : regeneratedSize < 2 ** 12 ? 2 : 3;
  const larger = Math.max(regeneratedSize, compressedSize);
  return larger < 2 ** 10 ? 3 : larger < 2 ** 14 ? 4 : 5;
}

/** How many bytes `putLiteralsHeader` stores. */
export function literalsHeaderSize(header: ZstdLiteralsHeader): number {
  return header.headerSize ?? leastHeaderSize(header);
}

/** Stores a header that is known to be valid, and returns its end. */
export function putLiteralsHeader(bytes: Uint8Array, at: number, header: ZstdLiteralsHeader): number {
  const { type, regeneratedSize, compressedSize = 0, streams } = header;
  const size = literalsHeaderSize(header);
  let formatAndSizes: number;
  if (isHuffmanCoded(type)) {
    formatAndSizes = (streams === 1 ? 0 : size - 2) + 4 * (regeneratedSize + compressedSize * (1 << sizeWidth(size)));
  } else {
    formatAndSizes = size === 1 ? 2 * regeneratedSize : (size === 2 ? 1 : 3) + 4 * regeneratedSize;
  }
  return putLittleEndian(bytes, at, LITERALS_TYPES.indexOf(type) + 4 * formatAndSizes, size);
}

/** Reads the header that starts a compressed block's literals section. */
export function readZstdLiteralsHeader(reader: LsbReader): ZstdLiteralsHeader {
  return readHeader(reader, parseLiteralsHeader);
}

/** Writes the header that starts a compressed block's literals section. */
export function writeZstdLiteralsHeader(writer: LsbWriter, header: ZstdLiteralsHeader): void {
  const { type, regeneratedSize, compressedSize, streams, headerSize } = checkHeader(header);
  let maxHeaderSize = 3;
  if (isHuffmanCoded(checkChoice("type", type, LITERALS_TYPES))) {
    const single = checkChoice("streams", streams ?? 4, [1, 4]) === 1;
    const maxSize = single ? 2 ** 10 - 1 : MAX_BLOCK_SIZE;
    checkInteger("regeneratedSize", regeneratedSize, single ? 0 : MIN_FOUR_STREAM_LITERALS, maxSize);
    checkInteger("compressedSize", compressedSize as number, 0, single ? maxSize : 2 ** 18 - 1);
    if (!single) maxHeaderSize = 5;
  } else {
    checkInteger("regeneratedSize", regeneratedSize, 0, MAX_BLOCK_SIZE);
    const stray = compressedSize ?? streams;
    if (stray !== undefined) throw new TypeError(mustBe("compressedSize and streams", `absent for "${type}"`, stray));
  }
  if (headerSize !== undefined) checkInteger("headerSize", headerSize, leastHeaderSize(header), maxHeaderSize);
  writeHeader(writer, (bytes) => putLiteralsHeader(bytes, 0, header));
}
