// The valid forms that releases of libzstd have refused, from doc/decompressor_errata.md in facebook/zstd.
import type { Trace } from "../../bitio/trace.js";
import type { ZstdDecoderCore } from "../../formats/zstd/decode/frames.js";
import type { ZstdBlockHeader } from "../../formats/zstd/syntax/block-header.js";
import { MAX_BLOCK_SIZE } from "../../formats/zstd/syntax/constants.js";
import { type FieldReader, fieldsIn } from "../../formats/zstd/syntax/fields.js";
import { parseLiteralsHeader } from "../../formats/zstd/syntax/literals-header.js";
import { parseSequencesHeader } from "../../formats/zstd/syntax/sequences-header.js";
import { unlessFaulty } from "./reading.js";

/** `position` is a bit of the decoder's input buffer. */
type Warn = (code: string, form: string, lastRelease: string, position: number) => void;

const BLOCK_HEADER_BITS = 24;

/** Has `decoder` warn of each of the forms as it comes to it. */
export function warnOfErrata(decoder: ZstdDecoderCore, trace: Trace): void {
  const warn: Warn = (code, form, lastRelease, position) =>
    trace.warn(
      code,
      `${form} is valid, but zstd up to ${lastRelease} refuses it`,
      decoder.bitOffset - decoder.reader.position + position,
    );

  decoder.onBlock = ({ last, type, size }: ZstdBlockHeader, isFirst: boolean): void => {
    const start = decoder.reader.position;
    const headerStart = start - BLOCK_HEADER_BITS;
    if (type === "rle" && size === MAX_BLOCK_SIZE && isFirst && !last) {
      warn("rle-first-block", "an RLE block of 128 KiB as the first of several", "1.4.3, as a command,", headerStart);
    }
    if (type !== "compressed") return;
    if (size === MAX_BLOCK_SIZE)
      warn("full-compressed-block", "a compressed block of exactly 128 KiB", "1.5.2", headerStart);
    // A fault in these headers is the decoder's to report.
    unlessFaulty(() => checkSections(fieldsIn(decoder.reader.bytes, start, start + size * 8), warn));
  };
}

function checkSections(fields: FieldReader, warn: Warn): void {
  const start = fields.position;
  const { type, regeneratedSize, compressedSize = regeneratedSize } = parseLiteralsHeader(fields);
  fields.skip("Literals_Section", type === "rle" ? 8 : compressedSize * 8);
  const sequencesStart = fields.position;
  const { sequenceCount, literalsLengthsMode, offsetsMode, matchLengthsMode } = parseSequencesHeader(fields);
  if (sequenceCount === 0) {
    if (type === "raw" && regeneratedSize === 0) {
      warn("empty-compressed-block", "a compressed block with no literals and no sequences", "1.5.2", start);
    }
    if (fields.position > sequencesStart + 8) {
      warn("long-zero-sequences", "a Number_of_Sequences of 0 in two bytes", "1.5.5", sequencesStart);
    }
    return;
  }
  // Three bytes hold one description and one byte of bitstream, which has no room for a second table's state.
  const modes = [literalsLengthsMode, offsetsMode, matchLengthsMode];
  const described = modes.indexOf("compressed");
  if (described < 0) return;
  const tableStart = fields.position + 8 * modes.slice(0, described).filter((mode) => mode === "rle").length;
  if (fields.end - tableStart < 32) {
    warn("short-last-table", "an FSE table that starts less than 4 bytes before the block's end", "1.3.4", tableStart);
  }
}
