// RFC 1951, sections 3.2.3 and 3.2.4.
import { checkBoolean, checkChoice, checkInteger } from "../../../bitio/arguments.js";
import type { LsbReader } from "../../../bitio/readers/lsb-reader.js";
import type { Trace } from "../../../bitio/trace.js";
import type { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import type { Steps } from "../../codec/steps.js";
import { MAX_STORED_LENGTH } from "./constants.js";
import { badField, checkHeaderWrite, hex, readWhole, takeField } from "./fields.js";

/** The start of a deflate block. `last` is BFINAL, `type` is BTYPE, and a stored block's `length` is LEN. */
export type DeflateBlockHeader =
  { last: boolean; type: "stored"; length: number } | { last: boolean; type: "fixed" | "dynamic" };

export const BLOCK_TYPES = ["stored", "fixed", "dynamic"] as const;

export function* blockHeaderGrammar(reader: LsbReader, trace?: Trace): Steps<DeflateBlockHeader> {
  while (reader.bitsLeft < 3) yield "the block header";
  const last = takeField(reader, "BFINAL", 1, trace) === 1;
  const type = BLOCK_TYPES[takeField(reader, "BTYPE", 2, trace)];
  if (!type) throw badField("bad-block-type", "BTYPE", 3, "0, 1 or 2", reader.bitOffset - 2);
  if (type !== "stored") return { last, type };

  const padding = -reader.bitOffset & 7;
  while (reader.bitsLeft < padding + 32) yield "LEN and NLEN";
  if (padding > 0) takeField(reader, "padding", padding, trace);
  const length = takeField(reader, "LEN", 16, trace);
  const complement = takeField(reader, "NLEN", 16, trace);
  if (complement !== (length ^ 0xffff)) {
    const allowed = `${hex(length ^ 0xffff, 4)}, the complement of LEN`;
    throw badField("bad-stored-length", "NLEN", hex(complement, 4), allowed, reader.bitOffset - 16);
  }
  return { last, type, length };
}

/**
 * Reads a deflate block's header. After a stored block's, the reader stands at its bytes; after a dynamic block's, at
 * what `readDynamicHeader` reads.
 *
 * @example
 * readDeflateBlockHeader(new LsbReader(Uint8Array.of(0x03, 0x00))); // { last: true, type: "fixed" }
 */
export function readDeflateBlockHeader(reader: LsbReader): DeflateBlockHeader {
  return readWhole(reader, blockHeaderGrammar);
}

/** Writes a deflate block's header: three bits, and for a stored block also the padding, LEN and NLEN. */
export function writeDeflateBlockHeader(writer: LsbWriter, header: DeflateBlockHeader): void {
  checkHeaderWrite(writer, header);
  const type = BLOCK_TYPES.indexOf(checkChoice("type", header.type, BLOCK_TYPES));
  const bits = Number(checkBoolean("last", header.last)) | (type << 1);
  if (header.type === "stored") {
    const length = checkInteger("length", header.length, 0, MAX_STORED_LENGTH);
    const width = 3 + (-(writer.bitPosition + 3) & 7);
    // One field, so that it is written whole or not at all.
    writer.writeBits(bits + (length + (length ^ 0xffff) * 0x10000) * (1 << width), width + 32);
  } else {
    writer.writeBits(bits, 3);
  }
}
