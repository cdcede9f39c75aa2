// What stands around the blocks in zlib and gzip.
import type { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import { adler32 } from "../../../codes/checksums/adler32.js";
import { crc32 } from "../../../codes/checksums/crc32.js";
import { readWhole } from "../../../formats/deflate/syntax/fields.js";
import { gzipHeaderGrammar, ID1, ID2 } from "../../../formats/deflate/syntax/gzip-header.js";
import { DEFLATE_METHOD, swapBytes, zlibHeaderGrammar } from "../../../formats/deflate/syntax/zlib-header.js";
import { FieldLog, writeField } from "../headers.js";
import { checkStreamLength } from "../limits.js";
import { givenOnly, type PlanBytes } from "../plan.js";
import { describeBytes, readBytes } from "../plan-bytes.js";
import type { PlanFields } from "../plan-reader.js";
import type { Assembly, Disassembly } from "../work.js";
import { assembleBlocks, disassembleBlocks } from "./blocks.js";
import type { GzipMemberPlan, GzipPlan, ZlibPlan } from "./plan.js";

const DEFAULT_CINFO = 7;
const DEFAULT_FLEVEL = 2;
const UNKNOWN_OS = 255;

/** Where it could be 0 or 31, zlib writes 31. */
function headerCheck(methodByte: number, dictionaryFlag: number, level: number): number {
  return 31 - (((methodByte << 8) | (level << 6) | (dictionaryFlag << 5)) % 31);
}

export function assembleZlib(plan: PlanFields<ZlibPlan>, assembly: Assembly): void {
  const { writer, content, dictionary } = assembly;
  const methodByte =
    writeField(writer, plan, "CM", 4, DEFLATE_METHOD) | (writeField(writer, plan, "CINFO", 4, DEFAULT_CINFO) << 4);
  const dictionaryFlag = plan.get("FDICT").unsigned(1, plan.has("DICTID", "dictionary"));
  const level = plan.get("FLEVEL").unsigned(2, DEFAULT_FLEVEL);
  writeField(writer, plan, "FCHECK", 5, headerCheck(methodByte, dictionaryFlag, level));
  writer.writeBits(dictionaryFlag | (level << 1), 3);
  const id = plan.get("DICTID");
  if (dictionaryFlag || id.isGiven)
    writer.writeBits(swapBytes(id.unsigned(32, dictionary ? adler32(dictionary) : 1)), 32);
  assembleBlocks(plan, assembly);
  writer.writeBits(swapBytes(plan.get("ADLER32").unsigned(32, adler32(content.current))), 32);
}

export function disassembleZlib(disassembly: Disassembly): Partial<ZlibPlan> {
  const { reader, input, dictionary } = disassembly;
  const log = new FieldLog();
  const { level, dictionaryId } = readWhole(reader, (source) => zlibHeaderGrammar(source, log));
  const plan = {
    CINFO: log.unless("CINFO", DEFAULT_CINFO),
    FCHECK: log.unless("FCHECK", headerCheck(input[0], dictionaryId === undefined ? 0 : 1, level)),
    FDICT: log.unless("FDICT", dictionary ? 1 : 0),
    FLEVEL: log.unless("FLEVEL", DEFAULT_FLEVEL),
    ...disassembleBlocks(disassembly),
  };
  reader.skip(32);
  return plan;
}

export function assembleGzip(plan: PlanFields<GzipPlan>, assembly: Assembly): void {
  const { writer, content } = assembly;
  for (const item of plan.get("members").items()) {
    item.fields((member: PlanFields<GzipMemberPlan>) => {
      writeMemberHeader(member, writer);
      assembleBlocks(member, assembly);
      writeField(writer, member, "CRC32", 32, crc32(content.current));
      writeField(writer, member, "ISIZE", 32, content.currentLength);
    });
    checkStreamLength(writer.bytePosition);
  }
}

function writeMemberHeader(member: PlanFields<GzipMemberPlan>, writer: LsbWriter): void {
  const start = writer.bytePosition;
  /** Writes the flag of an optional part, and says whether the part follows. */
  const writeFlag = (flag: keyof GzipMemberPlan, ...parts: (keyof GzipMemberPlan)[]): boolean =>
    writeField(writer, member, flag, 1, member.has(...parts)) === 1 || member.has(...parts);
  writeField(writer, member, "ID1", 8, ID1);
  writeField(writer, member, "ID2", 8, ID2);
  writeField(writer, member, "CM", 8, DEFLATE_METHOD);
  writeFlag("FTEXT");
  const hasCrc = writeFlag("FHCRC", "CRC16");
  const hasExtra = writeFlag("FEXTRA", "XLEN", "extra");
  const texts = { name: writeFlag("FNAME", "name"), comment: writeFlag("FCOMMENT", "comment") };
  writeField(writer, member, "reserved", 3, 0);
  writeField(writer, member, "MTIME", 32, 0);
  writeField(writer, member, "XFL", 8, 0);
  writeField(writer, member, "OS", 8, UNKNOWN_OS);
  const extra = readBytes(member.get("extra"));
  if (hasExtra) writeField(writer, member, "XLEN", 16, extra.length);
  writer.writeBytes(extra);
  for (const name of ["name", "comment"] as const) {
    writer.writeBytes(readBytes(member.get(name)));
    if (texts[name]) writer.writeBits(0, 8);
  }
  if (hasCrc) writeField(writer, member, "CRC16", 16, crc32(writer.wholeBytes.subarray(start)) & 0xffff);
}

export function disassembleGzip(disassembly: Disassembly): Partial<GzipPlan> {
  const { reader, input, size } = disassembly;
  const members: GzipMemberPlan[] = [];
  while (input[reader.bytePosition] === ID1 && input[reader.bytePosition + 1] === ID2) {
    const log = new FieldLog();
    const { extra } = readWhole(reader, (source) => gzipHeaderGrammar(source, log));
    // The grammar keeps only the start of a very long text.
    const text = (name: string): PlanBytes | undefined => {
      const field = log.find(name);
      return field && describeBytes(input.subarray(field.bitOffset / 8, (field.bitOffset + field.bitLength) / 8 - 1));
    };
    const header = givenOnly({
      FTEXT: log.unless("FTEXT", 0),
      FHCRC: log.unless("FHCRC", 0),
      MTIME: log.unless("MTIME", 0),
      XFL: log.unless("XFL", 0),
      OS: log.unless("OS", UNKNOWN_OS),
      extra: extra && describeBytes(extra),
      name: text("file name"),
      comment: text("file comment"),
    });
    members.push({ ...size.addPart(header), ...disassembleBlocks(disassembly) });
    reader.skip(64);
  }
  return { members };
}
