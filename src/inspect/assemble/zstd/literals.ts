// RFC 8878, section 3.1.1.3.1.
import { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import { HuffmanTable } from "../../../codes/entropy/huffman/huffman-table.js";
import { type FieldReader, fieldsIn } from "../../../formats/zstd/syntax/fields.js";
import { LITERALS_TYPES, parseLiteralsHeader } from "../../../formats/zstd/syntax/literals-header.js";
import { writeField } from "../headers.js";
import { checkStreamLength } from "../limits.js";
import { unless } from "../plan.js";
import { describeBytes, readBytes, readRun } from "../plan-bytes.js";
import type { PlanFields } from "../plan-reader.js";
import { assembleBitStream } from "./bit-stream.js";
import type { FrameTables } from "./frame-tables.js";
import { assembleTree, bestWeights, codewordsOf, disassembleTree } from "./huffman-tree.js";
import type { ZstdBlockPlan } from "./plan.js";

type Block = PlanFields<ZstdBlockPlan>;

/** By `Size_Format`: the width of each size. For raw and RLE literals, a format that starts with 0 has no second bit. */
export const PLAIN_SIZE_WIDTHS = [5, 12, 0, 20];
export const CODED_SIZE_WIDTHS = [10, 10, 14, 18];

const STREAM_NAMES = ["Stream1", "Stream2", "Stream3", "Stream4"] as const;

/** The first format whose sizes are wide enough, or else the widest. */
function leastFormat(widths: readonly number[], size: number): number {
  const format = widths.findIndex((width) => size < 2 ** width);
  return format < 0 ? 3 : format;
}

/** Writes a literals section, and returns its literals. */
export function assembleLiterals(block: Block, writer: LsbWriter, frame: FrameTables): Uint8Array {
  const number = block
    .get("Literals_Block_Type")
    .named(LITERALS_TYPES, block.has("Huffman_Tree_Description") ? "compressed" : "raw");
  writer.writeBits(number, 2);
  const type = LITERALS_TYPES[number];
  if (type === "rle") {
    const [byte, count] = readRun(block.get("literals"), block.get("Regenerated_Size"), PLAIN_SIZE_WIDTHS[3]);
    writePlainSize(block, writer, count);
    writer.writeBits(byte, 8);
    return new Uint8Array(count).fill(byte);
  }
  const literals = readBytes(block.get("literals"));
  if (type === "raw") {
    writePlainSize(block, writer, literals.length);
    writer.writeBytes(literals);
  } else {
    writeHuffmanCoded(block, writer, literals, type === "compressed", frame);
  }
  return literals;
}

function writePlainSize(block: Block, writer: LsbWriter, count: number): void {
  const size = block.get("Regenerated_Size").unsigned(PLAIN_SIZE_WIDTHS[3], count);
  const given = block.get("Size_Format");
  const format = given.unsigned(2, leastFormat(PLAIN_SIZE_WIDTHS, size));
  if (format === 2) throw given.outOfRange("0, 1 or 3 for raw and RLE literals");
  writer.writeBits(format, format === 0 ? 1 : 2);
  writeField(writer, block, "Regenerated_Size", PLAIN_SIZE_WIDTHS[format], size);
}

function writeHuffmanCoded(
  block: Block,
  writer: LsbWriter,
  literals: Uint8Array,
  hasTree: boolean,
  frame: FrameTables,
): void {
  const size = block.get("Regenerated_Size").unsigned(CODED_SIZE_WIDTHS[3], literals.length);
  const section = new LsbWriter();
  if (hasTree) frame.weights = assembleTree(block.get("Huffman_Tree_Description"), section, literals);
  const codewords = codewordsOf(frame.weights ?? bestWeights(literals));
  const lacking = literals.find((byte) => !codewords[byte]);
  if (lacking !== undefined) throw block.get("literals").outOfRange("bytes that have a weight in the tree", lacking);

  const bitCount = literals.reduce((sum, byte) => sum + codewords[byte][1], 0);
  checkStreamLength(bitCount / 8);
  const singleSize = section.bytePosition + Math.ceil((bitCount + 1) / 8);
  const needsFour =
    Math.max(size, singleSize) >= 2 ** CODED_SIZE_WIDTHS[0] || block.has("Jump_Table", ...STREAM_NAMES.slice(1));
  const hasFour = block.get("Size_Format").unsigned(2, needsFour) > 0;
  const share = hasFour ? Math.ceil(literals.length / 4) : literals.length;
  const streams = STREAM_NAMES.slice(0, hasFour ? 4 : 1).map((name, index) => {
    const part = literals.subarray(index * share, (index + 1) * share);
    const coded = new LsbWriter();
    assembleBitStream(block.get(name), coded, (stream) => {
      for (let at = part.length - 1; at >= 0; at--) stream.writeBits(...codewords[part[at]]);
    });
    return coded.finish();
  });
  if (hasFour) {
    const given = block.get("Jump_Table");
    const sizes = given.isGiven ? given.tuple(3, "a list of 3 sizes") : [given, given, given];
    for (const [index, each] of sizes.entries()) section.writeBits(each.unsigned(16, streams[index].length), 16);
  }
  for (const stream of streams) section.writeBytes(stream);

  const larger = Math.max(size, block.get("Compressed_Size").unsigned(CODED_SIZE_WIDTHS[3], section.bytePosition));
  const format = writeField(
    writer,
    block,
    "Size_Format",
    2,
    hasFour ? Math.max(1, leastFormat(CODED_SIZE_WIDTHS, larger)) : 0,
  );
  writeField(writer, block, "Regenerated_Size", CODED_SIZE_WIDTHS[format], size);
  writeField(writer, block, "Compressed_Size", CODED_SIZE_WIDTHS[format], section.bytePosition);
  writer.writeBytes(section.finish());
}

export function disassembleLiterals(fields: FieldReader, frame: FrameTables): ZstdBlockPlan {
  const { bytes } = fields;
  const { type, regeneratedSize, compressedSize = 0, streams, headerSize = 0 } = parseLiteralsHeader(fields);
  if (!streams) {
    const format = unless(headerSize === 3 ? 3 : headerSize - 1, leastFormat(PLAIN_SIZE_WIDTHS, regeneratedSize));
    const start = fields.skip("Literals_Section", type === "rle" ? 8 : regeneratedSize * 8);
    return {
      Literals_Block_Type: type,
      Size_Format: format,
      Regenerated_Size: type === "rle" ? regeneratedSize : undefined,
      literals: describeBytes(bytes.subarray(start, fields.position / 8)),
    };
  }
  const section = fieldsIn(bytes, fields.skip("Literals_Section", compressedSize * 8) * 8, fields.position);
  const [tree, weights] = type === "compressed" ? disassembleTree(section) : [undefined, frame.weights ?? []];
  frame.weights = weights;
  const coded = bytes.subarray(section.position / 8, section.end / 8);
  return {
    Literals_Block_Type: type,
    Size_Format: streams === 1 ? 0 : headerSize - 2,
    Huffman_Tree_Description: tree,
    literals: describeBytes(
      HuffmanTable.fromWeights(weights).decodeArray(coded, new Uint8Array(regeneratedSize), { streams }),
    ),
  };
}
