import { LsbReader } from "bitloom";
import {
  readZstdBlockHeader,
  readZstdFrameHeader,
  readZstdLiteralsHeader,
  readZstdSequencesHeader,
  zstdDecompress,
} from "bitloom/zstd";
import { decompress as fzstdDecompress } from "fzstd";
import { parseFseDescription } from "../../src/codes/entropy/fse/description.js";
import { emptyDistribution } from "../../src/codes/entropy/models/distribution.js";
import { libzstdDecompress } from "../../support/peers/libzstd.js";
import { sameBytes } from "./bytes.js";

export const frameHeader = (frame) => readZstdFrameHeader(new LsbReader(frame));

function sectionsOf(content) {
  const reader = new LsbReader(content);
  const { type, regeneratedSize, compressedSize, streams } = readZstdLiteralsHeader(reader);
  reader.skip(8 * (compressedSize ?? (type === "rle" ? 1 : regeneratedSize)));
  const sequencesSize = reader.bitsLeft / 8;
  const { sequenceCount, literalsLengthsMode, offsetsMode, matchLengthsMode } = readZstdSequencesHeader(reader);
  const modes = sequenceCount > 0 ? [literalsLengthsMode, offsetsMode, matchLengthsMode] : [];
  let at = reader.bitPosition / 8;
  let descriptionTail = Infinity;
  for (const mode of modes) {
    if (mode === "rle") at++;
    if (mode !== "compressed") continue;
    descriptionTail = content.length - at;
    at = parseFseDescription(content, at, content.length, 52, 9, emptyDistribution(64));
  }
  return {
    literals: type,
    literalCount: regeneratedSize,
    streams,
    sequenceCount,
    modes,
    sequencesSize,
    descriptionTail,
  };
}

/** The headers of each block of one frame. */
export function blocksOf(frame) {
  const reader = new LsbReader(frame);
  readZstdFrameHeader(reader);
  const blocks = [];
  while (!blocks.at(-1)?.last) {
    const header = readZstdBlockHeader(reader);
    const content = reader.readBytes(header.type === "rle" ? 1 : header.size);
    blocks.push(header.type === "compressed" ? { ...header, ...sectionsOf(content) } : header);
  }
  return blocks;
}

/** The form in zstd's doc/decompressor_errata.md that a block has, if any. */
function erratumOf(block, index) {
  if (block.type === "rle" && index === 0) return "first block is RLE";
  if (block.type !== "compressed") return undefined;
  if (block.size === 131072) return "compressed block of exactly 128 KiB";
  if (block.sequenceCount === 0 && block.literalCount === 0) return "no literals and no sequences";
  if (block.sequenceCount === 0 && block.sequencesSize !== 1) return "no sequences in the two-byte form";
  return block.descriptionTail < 4 ? "tiny FSE table and block" : undefined;
}

/** Throws unless libzstd, fzstd and bitloom all read `data` from `frame`, and it has none of the errata's forms. */
export function checkFrame(frame, data, dictionary) {
  const outputs = {
    libzstd: libzstdDecompress(frame, { dictionary, capacity: data.length }),
    bitloom: zstdDecompress(frame, { dictionary }),
    // fzstd takes no dictionary.
    ...(dictionary ? {} : { fzstd: fzstdDecompress(frame) }),
  };
  for (const [name, output] of Object.entries(outputs)) {
    if (!sameBytes(output, data)) throw new Error(`${name} read other bytes`);
  }
  const blocks = blocksOf(frame);
  const erratum = blocks.map(erratumOf).find(Boolean);
  if (erratum) throw new Error(`the frame has a form that old decoders refuse: ${erratum}`);
  return blocks;
}
