import { type ByteSource, checkChoice, checkOptions, toBytes } from "../../bitio/arguments.js";
import { DecodeError } from "../../bitio/errors.js";
import { LsbReader } from "../../bitio/readers/lsb-reader.js";
import type { VerifyOptions } from "../report.js";
import { verify } from "../verify.js";
import { PLAN_FORMATS, type Plan, type PlanFormat } from "./assemble.js";
import { disassembleBlocks } from "./deflate/blocks.js";
import { disassembleGzip, disassembleZlib } from "./deflate/wrappers.js";
import { checkStreamLength, contentLimitInWords, MAX_CONTENT_LENGTH, PastLimit, PlanSize } from "./limits.js";
import { givenOnly, PLAN_VERSION, type WrittenOut } from "./plan.js";
import { describeBytes } from "./plan-bytes.js";
import { disassembleZstd } from "./zstd/frames.js";

/** Options of `disassemble`. */
export interface DisassembleOptions extends Pick<VerifyOptions, "dictionary" | "allowTrailing" | "maxWindowSize"> {
  /** Detected if not given. */
  format?: PlanFormat;
}

const DISASSEMBLERS = {
  deflate: disassembleBlocks,
  zlib: disassembleZlib,
  gzip: disassembleGzip,
  zstd: disassembleZstd,
};

/**
 * The plan of a valid stream, from which `assemble` gives the same bits. It leaves out what `assemble` works out, such
 * as sizes and checksums, so those follow an edit.
 *
 * @throws DecodeError for a stream that is invalid, or past the limits of a plan.
 * @example
 * disassemble(Uint8Array.of(0x4b, 0x04, 0x02, 0x00)).blocks; // [{ BTYPE: "fixed", tokens: ["a", [3, 1]] }]
 */
export function disassemble<Format extends PlanFormat = PlanFormat>(
  bytes: ByteSource,
  options?: DisassembleOptions & { format?: Format },
): WrittenOut<Extract<Plan, { format: Format }>> {
  const input = toBytes("bytes", bytes);
  const given = checkOptions<DisassembleOptions>(options);
  if (given.format !== undefined) checkChoice("format", given.format, PLAN_FORMATS);
  const dictionary = given.dictionary === undefined ? undefined : toBytes("dictionary", given.dictionary);
  const reader = new LsbReader(input);
  try {
    checkStreamLength(input.length);
    // The decoder judges first, so what follows reads only valid streams.
    const format = judge(input, given);
    const body = DISASSEMBLERS[format]({ reader, input, size: new PlanSize(), dictionary });
    const plan = givenOnly({
      version: PLAN_VERSION,
      format,
      ...body,
      trailing: reader.bitsLeft > 0 ? describeBytes(input.subarray(reader.bytePosition)) : undefined,
      dictionary: dictionary && describeBytes(dictionary),
    });
    new PlanSize().add(plan);
    return plan as WrittenOut<Extract<Plan, { format: Format }>>;
  } catch (error) {
    throw error instanceof PastLimit ? new DecodeError("input-limit", error.message, reader.bitOffset) : error;
  }
}

function judge(input: Uint8Array, options: DisassembleOptions): PlanFormat {
  const { format, ok, problems } = verify(input, { ...options, maxOutputLength: MAX_CONTENT_LENGTH });
  if (format === "jpeg2000") throw new DecodeError("unsupported", "the input is JPEG 2000, which has no plans", 0);
  if (ok) return format as PlanFormat;
  const [{ code, message, bitOffset }] = problems;
  throw new DecodeError(code, code === "output-limit" ? contentLimitInWords() : message, bitOffset);
}
