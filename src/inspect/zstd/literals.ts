// Reports a block's literals section.
import { DecodeError } from "../../bitio/errors.js";
import { buildHuffmanDecodingTable, emptyHuffmanDecodingTable } from "../../codes/entropy/huffman/decode.js";
import type { HuffmanWeights } from "../../codes/entropy/huffman/weights.js";
import type { FrameState } from "../../formats/zstd/decode/frame-state.js";
import { type FieldReader, fieldsIn } from "../../formats/zstd/syntax/fields.js";
import { parseLiteralsHeader, type ZstdLiteralsHeader } from "../../formats/zstd/syntax/literals-header.js";
import type { Recorder } from "../walker.js";
import { counted } from "../words.js";
import { BackwardCursor, reportBytes } from "./reading.js";
import { reportHuffmanTree } from "./tables.js";

/** Where a literal is stored. The first of a run pays for all of it. */
export interface LiteralCost {
  bitOffset: number;
  bitLength: number;
}

/** With `costs`, it lists every literal, and adds each one's bits to them. */
export function reportLiterals(
  fields: FieldReader,
  frame: FrameState,
  recorder: Recorder,
  costs: LiteralCost[] | undefined,
): void {
  recorder.open("Literals_Section");
  recorder.open("Literals_Section_Header");
  const header = parseLiteralsHeader(fields, frame.maxSize);
  const { type, regeneratedSize, streams } = header;
  recorder.close(undefined, streams && counted(streams, "stream"));
  if (streams) {
    reportHuffmanCoded(fields, header, frame, recorder, costs);
  } else if (type === "rle") {
    const bitOffset = fields.position;
    fields.read("RLE_Literals_Block", 8);
    for (let index = 0; costs && index < regeneratedSize; index++) costs.push({ bitOffset, bitLength: index ? 0 : 8 });
  } else if (costs) {
    for (let index = 0; index < regeneratedSize; index++) {
      costs.push({ bitOffset: fields.position, bitLength: 8 });
      fields.read("literal", 8);
    }
  } else {
    reportBytes(fields, recorder, "Raw_Literals_Block", regeneratedSize);
  }
  recorder.close(undefined, counted(regeneratedSize, "literal"));
}

function reportHuffmanCoded(
  block: FieldReader,
  { type, regeneratedSize, compressedSize = 0, streams = 4 }: ZstdLiteralsHeader,
  frame: FrameState,
  recorder: Recorder,
  costs: LiteralCost[] | undefined,
): void {
  const fields = fieldsIn(
    block.bytes,
    block.skip("Literals_Section", compressedSize * 8) * 8,
    block.position,
    recorder,
  );
  const weights = type === "compressed" ? reportHuffmanTree(fields, recorder) : frame.weights;
  if (!weights) throw new DecodeError("missing-table", "there is no Huffman table to repeat", fields.position);
  const sizes: number[] = [];
  if (streams === 4) {
    recorder.open("Jump_Table");
    for (const stream of [1, 2, 3]) sizes.push(fields.read(`Stream${stream}_Size`, 16));
    recorder.close();
  }
  const share = Math.ceil(regeneratedSize / streams);
  for (let index = 0; index < streams; index++) {
    const size = sizes[index] ?? (fields.end - fields.position) / 8;
    const count = Math.min(share, regeneratedSize - index * share);
    const start = fields.skip("the stream", size * 8);
    recorder.open(`Stream${index + 1}`);
    const stream = new BackwardCursor(fields.bytes, start, start + size, recorder);
    if (costs) listCodewords(stream, weights, count, recorder, costs);
    stream.reportRest(costs ? "unused bits" : "Huffman-coded literals");
    recorder.close(undefined, counted(count, "literal"));
  }
}

function listCodewords(
  stream: BackwardCursor,
  weights: HuffmanWeights,
  count: number,
  recorder: Recorder,
  costs: LiteralCost[],
): void {
  const table = emptyHuffmanDecodingTable();
  buildHuffmanDecodingTable(table, weights);
  for (let index = 0; index < count; index++) {
    const entry = table.entries[stream.peek(weights.maxBits)];
    const bitLength = entry & 0xff;
    if (bitLength > stream.bitsLeft) return;
    stream.read(bitLength);
    recorder.field("literal", stream.position, bitLength, entry >> 8);
    costs.push({ bitOffset: stream.position, bitLength });
  }
}
