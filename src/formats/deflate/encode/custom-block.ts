import {
  type ByteSource,
  checkBoolean,
  checkChoice,
  checkInteger,
  checkOptions,
  mustBe,
  toBytes,
  viewOf,
} from "../../../bitio/arguments.js";
import { writeBitRange } from "../../../bitio/copy.js";
import { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import { matchLength } from "../../../codes/lz/base/match-length.js";
import { storeSequences } from "../../../codes/lz/base/records.js";
import { SEQUENCE_SIZE } from "../../../codes/lz/base/records.kernel.js";
import { Sequences } from "../../../codes/lz/sequences.js";
import { Tenant } from "../../../machine/tenant.js";
import { copyIn } from "../../../machine/workspace.js";
import type { DeflateBlockHeader } from "../syntax/block-header.js";
import { MAX_MATCH, MIN_MATCH, WINDOW_SIZE } from "../syntax/constants.js";
import { sharedBlockEncoder } from "./blocks.js";
import { kernel } from "./encode.compiled.js";
import { FINDER } from "./encode.kernel.js";
import { Tokens, tokensSize } from "./tokens.js";
import { SLOTS } from "./tokens.kernel.js";

/** The options of `writeDeflateBlock`. */
export interface DeflateBlockOptions {
  /** Whether this is the stream's last block. The default is `false`. */
  last?: boolean;
  /** The default is whichever is smallest. More than 65,535 stored bytes become several blocks. */
  type?: DeflateBlockHeader["type"];
  /** Where the block's bytes begin in `data`. Those before are what the decoder already has. The default is 0. */
  start?: number;
}

/** Keeps a block's size in bits, and every index into it, well within what the writer handles. */
const MAX_BLOCK_LENGTH = 0x10000000;

/** Returns where the parse ends, if deflate can express it and it is true of `bytes`. */
function checkParse(bytes: Uint8Array, start: number, sequences: Sequences): number {
  const { count, literalLengths, matchLengths, distances, trailingLiterals } = sequences;
  checkInteger("sequences.count", count, 0, Math.min(literalLengths.length, matchLengths.length, distances.length));
  checkInteger("sequences.trailingLiterals", trailingLiterals, 0);
  const most = Math.min(bytes.length - start, MAX_BLOCK_LENGTH);
  const end = start + checkInteger("sequences.byteLength", sequences.byteLength, 0, most);
  const view = viewOf(bytes);
  let position = start;
  for (let index = 0; index < count; index++) {
    const check = (name: string, value: number, min: number, max: number): number =>
      value >= min && value <= max ? value : checkInteger(`sequences.${name}[${index}]`, value, min, max);
    position += check("literalLengths", literalLengths[index], 0, end - position);
    const length = check("matchLengths", matchLengths[index], MIN_MATCH, Math.min(MAX_MATCH, end - position));
    const distance = check("distances", distances[index], 1, Math.min(WINDOW_SIZE, position));
    if (matchLength(view, position - distance, position, position + length) < length) {
      throw new RangeError(
        `match ${index} must repeat data, but its ${length} bytes differ from those ${distance} back`,
      );
    }
    position += length;
  }
  return end;
}

function encodeBlock(
  writer: LsbWriter,
  bytes: Uint8Array,
  sequences: Sequences,
  last: boolean,
  type: DeflateBlockOptions["type"],
): void {
  const { count, literalLengths, trailingLiterals } = sequences;
  const tokenCount = literalLengths.subarray(0, count).reduce((sum, run) => sum + run, trailingLiterals + count);
  // With no finder, its place takes the sequences, their bytes and the tokens.
  const input = FINDER + (count + 1) * SEQUENCE_SIZE;
  const tokensStart = (input + bytes.length + 3) & -4;
  const tenant = new Tenant(kernel, FINDER);
  const workspace = tenant.enter(tokensStart + tokensSize(tokenCount), bytes.length);
  copyIn(workspace, input, bytes, 0, bytes.length);
  const tokens = new Tokens(workspace, tokensStart);
  tokens.append(input, FINDER, storeSequences(workspace.int32s, FINDER, sequences));
  const block = { start: 0, end: tokens.length, counts: new Int32Array(SLOTS) };
  tokens.count(0, tokens.length, block.counts);
  const encoder = sharedBlockEncoder();
  encoder.write(writer, bytes, 0, tokens, block, encoder.plan.dynamicBits(block.counts), last, type);
  tenant.leave();
}

/**
 * Writes a deflate block from the caller's own parse of `data`, with the Huffman codes that suit it best. Every match
 * is checked against the data. The block is written whole or not at all.
 *
 * @example
 * const writer = new LsbWriter();
 * writeDeflateBlock(writer, data, findMatches(data, { maxMatch: 258 }), { last: true });
 * writer.finish(); // raw deflate
 */
export function writeDeflateBlock(
  writer: LsbWriter,
  data: ByteSource,
  sequences: Sequences,
  options?: DeflateBlockOptions,
): void {
  if (writer?.order !== "lsb") throw new TypeError(mustBe("writer", "an LsbWriter", writer));
  const whole = toBytes("data", data);
  if (!(sequences instanceof Sequences)) throw new TypeError(mustBe("sequences", "a Sequences", sequences));
  const { last = false, type, start = 0 } = checkOptions(options);
  checkBoolean("last", last);
  if (type !== undefined) checkChoice("type", type, ["stored", "fixed", "dynamic"]);
  const history = Math.min(checkInteger("start", start, 0, whole.length), WINDOW_SIZE);
  const bytes = whole.subarray(start - history);

  const end = checkParse(bytes, history, sequences);

  // The caller's writer may be fixed or on a budget, so the block is drafted apart, at the same place in a byte.
  const draft = new LsbWriter();
  const offset = writer.partialBitCount;
  draft.writeBits(0, offset);
  encodeBlock(draft, bytes.subarray(history, end), sequences, last, type);
  writeBitRange(writer, draft.finish(), offset, draft.bitPosition - offset);
}
