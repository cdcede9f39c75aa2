import { viewOf } from "../../../bitio/arguments.js";
import { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import { leb128 } from "../../integer/leb128.js";
import { murmurHash3 } from "./checksum.js";
import { type Block, CHECKSUM_SIZE, FORMAT_VERSION, RUN, STATIC, STORED } from "./format.js";
import { type Stretch, splitByStatistics } from "./split.js";

/** Gives the body of a static block. `bytes` has two or more different values. */
export type BodyEncoder = (bytes: Uint8Array, stretch: Stretch) => Uint8Array;

/** Every table takes about this many bits for each symbol in use, or more. */
const LEAST_TABLE_BITS_PER_SYMBOL = 1;

/** Turns `bytes` into blocks, each coded with a table of its own if that makes it smaller. */
export function staticBlocks(bytes: Uint8Array, maxLength: number, encodeBody: BodyEncoder): Block[] {
  const blocks: Block[] = [];
  if (bytes.length === 0) return blocks;
  splitByStatistics(bytes, maxLength, (stretch) => {
    const part = bytes.subarray(stretch.start, stretch.end);
    const worthTrying = stretch.used > 1 && stretch.bits + LEAST_TABLE_BITS_PER_SYMBOL * stretch.used < 8 * part.length;
    const coded = worthTrying ? { type: STATIC, length: part.length, body: encodeBody(part, stretch) } : undefined;
    addBlock(blocks, part, stretch.used === 1, coded);
  });
  return blocks;
}

/** Adds `part` as a run, as `coded` or as it is. Runs and stored blocks join their like. */
export function addBlock(blocks: Block[], part: Uint8Array, isRun: boolean, coded: Block | undefined): void {
  const { length } = part;
  const previous = blocks.at(-1);
  if (isRun) {
    if (previous?.type === RUN && previous.body[0] === part[0]) previous.length += length;
    else blocks.push({ type: RUN, length, body: part.subarray(0, 1) });
  } else if (coded && coded.body.length + leb128.bitLength(coded.body.length) / 8 < length) {
    blocks.push(coded);
  } else if (previous?.type === STORED) {
    previous.length += length;
    previous.body = new Uint8Array(part.buffer, previous.body.byteOffset, previous.length);
  } else {
    blocks.push({ type: STORED, length, body: part });
  }
}

/** The container of `bytes`. If `blocks` would not make it smaller than one stored block does, it has that instead. */
export function writeContainer(coder: number, bytes: Uint8Array, blocks: Block[]): Uint8Array<ArrayBuffer> {
  const stored = [{ type: STORED, length: bytes.length, body: bytes }];
  const chosen = blocks.length > 0 && sizeOf(blocks) < sizeOf(stored) ? blocks : stored;
  const container = new Uint8Array(1 + sizeOf(chosen) + CHECKSUM_SIZE);
  const writer = new LsbWriter({ buffer: container });
  writer.writeBits((FORMAT_VERSION << 4) | coder, 8);
  for (const block of chosen) {
    leb128.write(writer, block.length * 8 + block.type * 2 + (block === chosen.at(-1) ? 1 : 0));
    if (block.type >= STATIC) leb128.write(writer, block.body.length);
    writer.writeBytes(block.body);
  }
  viewOf(container).setUint32(writer.bytePosition, murmurHash3(writer.wholeBytes), true);
  return container;
}

function sizeOf(blocks: Block[]): number {
  let bits = 0;
  for (const { type, length, body } of blocks) {
    bits += leb128.bitLength(length * 8) + (type >= STATIC ? leb128.bitLength(body.length) : 0) + 8 * body.length;
  }
  return bits / 8;
}
