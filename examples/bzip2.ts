// bzip2, both ways. A block goes through run lengths, the Burrows-Wheeler transform and move-to-front, and then each
// group of 50 symbols takes the best of up to six Huffman codes.
import { atOffset, crc, DecodeError, HuffmanCode, histogram, MsbReader, MsbWriter } from "bitloom";
import { bwt, inverseBwt, inverseMoveToFront, moveToFront, runLengths } from "bitloom/transforms";

/** "BZh". A digit follows: the size of a block, in units of 100,000 bytes. */
const STREAM_MAGIC = 0x425a68;
const BLOCK_MAGIC = 0x314159265359;
const END_MAGIC = 0x177245385090;
const BLOCK_SIZE = 900_000;
const GROUP_SIZE = 50;

const blockCrc = crc({ width: 32, polynomial: 0x04c11db7, initial: 0xffffffff, xorOut: 0xffffffff });
const addToStreamCrc = (sum: number, block: number): number => (((sum << 1) | (sum >>> 31)) ^ block) >>> 0;
const range = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

export function compress(data: Uint8Array): Uint8Array {
  const writer = new MsbWriter();
  writer.writeBits(STREAM_MAGIC, 24);
  writer.writeBits(0x30 + BLOCK_SIZE / 100_000, 8);
  const { values, lengths } = runLengths(data, { maxLength: 255 });
  let streamCrc = 0;
  for (let run = 0, start = 0, end = 0; run < values.length; start = end) {
    // After four equal bytes comes the number of further ones.
    const block = new MsbWriter();
    for (; run < values.length && block.bytePosition + 5 <= BLOCK_SIZE; end += lengths[run++]) {
      for (let copy = Math.min(lengths[run], 4); copy > 0; copy--) block.writeBits(values[run], 8);
      if (lengths[run] >= 4) block.writeBits(lengths[run] - 4, 8);
    }
    const checksum = blockCrc(data.subarray(start, end));
    streamCrc = addToStreamCrc(streamCrc, checksum);
    writer.writeBits(BLOCK_MAGIC, 48);
    writer.writeBits(checksum, 32);
    writeBlock(writer, block.finish());
  }
  writer.writeBits(END_MAGIC, 48);
  writer.writeBits(streamCrc, 32);
  return writer.finish();
}

function writeBlock(writer: MsbWriter, block: Uint8Array): void {
  const { bytes, index } = bwt(block, { form: "rotation" });
  writer.writeBit(0); // not randomised
  writer.writeBits(index, 24);
  const counts = histogram(bytes);
  const alphabet = range(256).filter((byte) => counts[byte] > 0);
  const rows = range(16).map((row) => range(16).map((column) => +(counts[16 * row + column] > 0)));
  for (const row of rows) writer.writeBit(Math.max(...row));
  for (const row of rows) if (row.includes(1)) writer.writeArray(row, 1);

  const symbols = toSymbols(moveToFront(bytes, { alphabet }), alphabet.length + 1);
  const { codes, selectors } = chooseCodes(symbols, alphabet.length + 2);
  writer.writeBits(codes.length, 3);
  writer.writeBits(selectors.length, 15);
  for (const place of moveToFront(selectors)) writer.writeBits((2 << place) - 2, place + 1);
  for (const { lengths } of codes) {
    let length = lengths[0];
    writer.writeBits(length, 5);
    for (const next of lengths) {
      for (; length < next; length++) writer.writeBits(0b10, 2);
      for (; length > next; length--) writer.writeBits(0b11, 2);
      writer.writeBit(0);
    }
  }
  for (let at = 0; at < symbols.length; at++) codes[selectors[Math.floor(at / GROUP_SIZE)]].write(writer, symbols[at]);
}

/** A run of zeros is its length in base 2 with the digits 1 and 2, which are the symbols 0 and 1. Other places gain 1. */
function toSymbols(places: Uint8Array, endOfBlock: number): Uint16Array {
  const symbols = new Uint16Array(places.length + 1);
  let count = 0;
  for (let at = 0; at <= places.length; at++) {
    let zeros = 0;
    for (; at < places.length && places[at] === 0; at++) zeros++;
    for (; zeros > 0; zeros = (zeros - 1) >> 1) symbols[count++] = (zeros - 1) & 1;
    symbols[count++] = at < places.length ? places[at] + 1 : endOfBlock;
  }
  return symbols.subarray(0, count);
}

/** Shares the groups out by how large their symbols are. Then fits a code to each share, lets groups choose, and repeats. */
function chooseCodes(symbols: Uint16Array, alphabetSize: number): { codes: HuffmanCode[]; selectors: Uint8Array } {
  const codeCount = 2 + [200, 600, 1200, 2400].filter((least) => symbols.length >= least).length;
  const groups = range(Math.ceil(symbols.length / GROUP_SIZE)).map((group) =>
    symbols.subarray(GROUP_SIZE * group, GROUP_SIZE * (group + 1)),
  );
  const widths = Uint8Array.from(range(alphabetSize), (symbol) => 32 - Math.clz32(symbol));
  const sizes = groups.map((group) => bitsOf(group, widths));
  const selectors = new Uint8Array(groups.length);
  const bySize = range(groups.length).sort((a, b) => sizes[a] - sizes[b]);
  for (const [rank, group] of bySize.entries()) selectors[group] = (rank * codeCount) / groups.length;
  for (let round = 1; ; round++) {
    // Every symbol must have a codeword in every code.
    const counts = range(codeCount).map(() => new Uint32Array(alphabetSize).fill(1));
    for (const [index, group] of groups.entries()) for (const symbol of group) counts[selectors[index]][symbol] += 2;
    const codes = counts.map((each) => HuffmanCode.fromCounts(each, { maxLength: 17 }));
    if (round === 4) return { codes, selectors };
    for (const [index, group] of groups.entries()) {
      const costs = codes.map(({ lengths }) => bitsOf(group, lengths));
      selectors[index] = costs.indexOf(Math.min(...costs));
    }
  }
}

function bitsOf(symbols: Uint16Array, lengths: Uint8Array): number {
  let bits = 0;
  for (let at = 0; at < symbols.length; at++) bits += lengths[symbols[at]];
  return bits;
}

function demand(reader: MsbReader, holds: boolean, code: string, message: string): void {
  if (!holds) throw new DecodeError(code, message, reader.bitOffset);
}

/** Reads one stream, or several in a row. */
export function decompress(compressed: Uint8Array, maxOutputLength: number = 2 ** 30): Uint8Array {
  const reader = new MsbReader(compressed);
  const output = new MsbWriter();
  do {
    demand(reader, reader.readBits(24) === STREAM_MAGIC, "bad-magic", "a bzip2 stream starts with BZh");
    const level = reader.readBits(8) - 0x30;
    demand(reader, level >= 1 && level <= 9, "value-out-of-range", "the block size must be a digit from 1 to 9");
    let streamCrc = 0;
    for (let magic = reader.readBits(48); magic !== END_MAGIC; magic = reader.readBits(48)) {
      demand(reader, magic === BLOCK_MAGIC, "bad-magic", "neither a block nor the stream's end follows");
      const checksum = reader.readBits(32);
      const start = output.bytePosition;
      const block = readBlock(reader, level * 100_000);
      for (let at = 0, equal = 0; at < block.length; at++) {
        if (equal === 4) for (let copy = block[at]; copy > 0; copy--) output.writeBits(block[at - 1], 8);
        else output.writeBits(block[at], 8);
        equal = equal === 4 ? 0 : block[at] === block[at - 1] ? equal + 1 : 1;
        demand(reader, output.bytePosition <= maxOutputLength, "output-limit", "the output passes maxOutputLength");
      }
      demand(reader, blockCrc(output.wholeBytes.subarray(start)) === checksum, "checksum-mismatch", "bad block CRC");
      streamCrc = addToStreamCrc(streamCrc, checksum);
    }
    demand(reader, reader.readBits(32) === streamCrc, "checksum-mismatch", "bad stream CRC");
    reader.align();
  } while (reader.bitsLeft > 0);
  return output.finish();
}

function readBlock(reader: MsbReader, blockSize: number): Uint8Array {
  demand(reader, reader.readBit() === 0, "unsupported", "the block is randomised, as none has been since bzip2 0.9.5");
  const indexOffset = reader.bitOffset;
  const index = reader.readBits(24);
  const rows = range(16).filter(() => reader.readBit());
  const alphabet = rows.flatMap((row) => range(16).flatMap((column) => (reader.readBit() ? [16 * row + column] : [])));
  const codeCount = reader.readBits(3);
  demand(reader, alphabet.length > 0, "value-out-of-range", "the block uses no byte");
  demand(reader, codeCount >= 2 && codeCount <= 6, "value-out-of-range", "a block has 2 to 6 codes");
  const selectorPlaces = new Uint8Array(reader.readBits(15)).map(() => {
    let place = 0;
    while (reader.readBit()) demand(reader, ++place < codeCount, "value-out-of-range", "a selector names no code");
    return place;
  });
  const selectors = inverseMoveToFront(selectorPlaces);
  const codes = range(codeCount).map(() => readCode(reader, alphabet.length + 2));

  const places = new MsbWriter();
  for (let at = 0, weight = 1; ; at++) {
    demand(reader, at < selectors.length * GROUP_SIZE, "length-mismatch", "the selectors run out");
    const symbol = codes[selectors[Math.floor(at / GROUP_SIZE)]].read(reader);
    if (symbol === alphabet.length + 1) break;
    const count = symbol < 2 ? weight << symbol : 1;
    demand(reader, places.bytePosition + count <= blockSize, "block-too-large", "the block passes the stream's size");
    for (let copy = count; copy > 0; copy--) places.writeBits(Math.max(symbol - 1, 0), 8);
    weight = symbol < 2 ? 2 * weight : 1;
  }
  const column = inverseMoveToFront(places.finish(), { alphabet });
  return atOffset(indexOffset, () => inverseBwt(column, index, { form: "rotation" }));
}

function readCode(reader: MsbReader, alphabetSize: number): HuffmanCode {
  let length = reader.readBits(5);
  const lengths = range(alphabetSize).map(() => {
    for (; length >= 1 && length <= 20; length += reader.readBit() ? -1 : 1) if (!reader.readBit()) return length;
    throw new DecodeError("value-out-of-range", "a codeword has 1 to 20 bits", reader.bitOffset);
  });
  demand(reader, HuffmanCode.classify(lengths) !== "over-subscribed", "over-subscribed-code", "too many codewords");
  return HuffmanCode.fromLengths(lengths);
}
