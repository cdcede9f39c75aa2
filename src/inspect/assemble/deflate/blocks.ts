// RFC 1951, sections 3.2.3 and 3.2.4.
import { HuffmanCode } from "../../../codes/entropy/huffman/huffman-code.js";
import { BLOCK_TYPES, blockHeaderGrammar } from "../../../formats/deflate/syntax/block-header.js";
import { END_OF_BLOCK, fixedDistanceLengths, fixedLiteralLengths } from "../../../formats/deflate/syntax/constants.js";
import { readDynamicHeader } from "../../../formats/deflate/syntax/dynamic-header-fields.js";
import { readWhole } from "../../../formats/deflate/syntax/fields.js";
import { FieldLog, writeField } from "../headers.js";
import { checkStreamLength } from "../limits.js";
import { givenOnly, unless } from "../plan.js";
import { describeBytes, readBytes } from "../plan-bytes.js";
import type { PlanFields } from "../plan-reader.js";
import type { Assembly, Disassembly } from "../work.js";
import { assembleDynamicHeader, DYNAMIC_FIELDS, describeDynamicHeader } from "./dynamic-header.js";
import { LaxCode } from "./lax-code.js";
import type { DeflateBlockPlan, DeflateBlocks } from "./plan.js";
import { assembleTokens, countSymbols, disassembleTokens } from "./tokens.js";

let fixedWritingCodes: LaxCode[] | undefined;
let fixedReadingCodes: HuffmanCode[] | undefined;

export function assembleBlocks(stream: PlanFields<DeflateBlocks>, assembly: Assembly): void {
  const { writer, content, dictionary } = assembly;
  content.begin(dictionary ?? new Uint8Array(0));
  const blocks = stream.get("blocks").items();
  for (const [index, block] of blocks.entries()) {
    block.fields((fields: PlanFields<DeflateBlockPlan>) =>
      assembleBlock(fields, index === blocks.length - 1, assembly),
    );
    checkStreamLength(writer.bytePosition);
  }
  writePadding(stream, assembly);
}

function writePadding(fields: PlanFields<{ padding?: unknown }>, { writer }: Assembly): void {
  const width = -writer.bitPosition & 7;
  writer.writeBits(fields.get("padding").padding(width), width);
}

function assembleBlock(block: PlanFields<DeflateBlockPlan>, isLast: boolean, assembly: Assembly): void {
  const { writer, content } = assembly;
  writeField(writer, block, "BFINAL", 1, isLast);
  const evident = block.has("data", "LEN", "NLEN") ? "stored" : block.has(...DYNAMIC_FIELDS) ? "dynamic" : "fixed";
  const number = block.get("BTYPE").named(BLOCK_TYPES, evident);
  writer.writeBits(number, 2);
  const type = BLOCK_TYPES[number] ?? evident;
  if (type === "stored") {
    const data = readBytes(block.get("data"));
    writePadding(block, assembly);
    writeField(writer, block, "NLEN", 16, writeField(writer, block, "LEN", 16, data.length) ^ 0xffff);
    writer.writeBytes(data);
    content.add(data);
    return;
  }
  const tokens = block.get("tokens").items();
  const end = block.get("endOfBlock");
  fixedWritingCodes ??= [new LaxCode(fixedLiteralLengths()), new LaxCode(fixedDistanceLengths())];
  const codes = type === "fixed" ? fixedWritingCodes : assembleDynamicHeader(block, writer, () => countSymbols(tokens));
  assembleTokens(tokens, codes, assembly);
  if (end.unsigned(1, true) && !codes[0].write(writer, END_OF_BLOCK)) {
    throw end.outOfRange("false, as symbol 256 has no codeword", true);
  }
}

export function disassembleBlocks(disassembly: Disassembly): DeflateBlocks {
  const { reader, size } = disassembly;
  const blocks: DeflateBlockPlan[] = [];
  for (let isLast = false; !isLast; ) {
    const log = new FieldLog();
    const header = readWhole(reader, (source) => blockHeaderGrammar(source, log));
    let body: DeflateBlockPlan;
    if (header.type === "stored") {
      body = { padding: log.unless("padding", 0), data: describeBytes(reader.readBytes(header.length)) };
    } else if (header.type === "fixed") {
      fixedReadingCodes ??= [fixedLiteralLengths(), fixedDistanceLengths()].map((lengths) =>
        HuffmanCode.fromLengths(lengths),
      );
      body = { tokens: disassembleTokens(fixedReadingCodes, disassembly) };
    } else {
      const dynamic = readDynamicHeader(reader);
      const codes = [dynamic.literalLengths, dynamic.distanceLengths].map((lengths) =>
        HuffmanCode.fromLengths(lengths),
      );
      body = { ...describeDynamicHeader(dynamic), tokens: disassembleTokens(codes, disassembly) };
    }
    blocks.push(size.addPart(givenOnly({ BTYPE: header.type, ...body })));
    isLast = header.last;
  }
  return givenOnly({ blocks, padding: unless(reader.readBits(-reader.bitPosition & 7), 0) });
}
