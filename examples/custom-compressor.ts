// A whole compressor from bitloom's blocks: LZ matches, Huffman-coded literals, and FSE-coded lengths and distances.
// docs/building-a-compressor.md walks through it.
import {
  crc32,
  DecodeError,
  FseTable,
  histogram,
  huffmanCompress,
  huffmanDecompress,
  LsbReader,
  LsbWriter,
  leb128,
  normalizeCounts,
  readNormalizedCounts,
  unsignedWidth,
  writeNormalizedCounts,
} from "bitloom";
import { expandSequences, findMatches } from "bitloom/lz";

const SEARCH = { windowSize: 1 << 20, minMatch: 4 };
const TABLE_LIMITS = { alphabetSize: 120, maxAccuracyLog: 9 };

// A number below 8 is its own symbol. For a larger one, the symbol gives its size and its top three bits.
const extraBitsOfValue = (value: number): number => Math.max(0, unsignedWidth(value) - 3);
const symbolOf = (value: number): number => 4 * extraBitsOfValue(value) + (value >> extraBitsOfValue(value));
const extraBitsOf = (symbol: number): number => Math.max(0, (symbol >> 2) - 1);
const baselineOf = (symbol: number): number => (symbol - 4 * extraBitsOf(symbol)) << extraBitsOf(symbol);

function writeSection(writer: LsbWriter, bytes: Uint8Array): void {
  leb128.write(writer, bytes.length);
  writer.writeBytes(bytes);
}

const readSection = (reader: LsbReader): Uint8Array => reader.readBytes(leb128.read(reader));

function writeNumbers(writer: LsbWriter, values: Int32Array): void {
  if (values.length === 0) return;
  const symbols = new Uint8Array(values.map(symbolOf));
  const counts = normalizeCounts(histogram(symbols), { accuracyLog: TABLE_LIMITS.maxAccuracyLog, lessThanOne: true });
  writeNormalizedCounts(writer, counts);
  writeSection(writer, new FseTable(counts).encodeArray(symbols));
  for (const value of values) writer.writeBits(value - baselineOf(symbolOf(value)), extraBitsOfValue(value));
  writer.align();
}

function readNumbers(reader: LsbReader, count: number): Int32Array {
  if (count === 0) return new Int32Array(0);
  const table = new FseTable(readNormalizedCounts(reader, TABLE_LIMITS));
  const symbols = table.decodeArray(readSection(reader), new Int32Array(count));
  const values = symbols.map((symbol) => baselineOf(symbol) + reader.readBits(extraBitsOf(symbol)));
  reader.align("zeros");
  return values;
}

export function compress(data: Uint8Array): Uint8Array {
  const sequences = findMatches(data, SEARCH);
  const { count, literalLengths, matchLengths, distances } = sequences;
  const writer = new LsbWriter();
  leb128.write(writer, data.length);
  leb128.write(writer, count);
  writeSection(writer, huffmanCompress(sequences.gatherLiterals(data)));
  for (const column of [literalLengths, matchLengths, distances]) writeNumbers(writer, column.subarray(0, count));
  writer.writeBits(crc32(data), 32);
  return writer.finish();
}

export function decompress(compressed: Uint8Array, maxOutputLength: number = 2 ** 30): Uint8Array {
  const reader = new LsbReader(compressed);
  const demand = (holds: boolean, code: string, message: string): void => {
    if (!holds) throw new DecodeError(code, message, reader.bitOffset);
  };
  const length = leb128.read(reader);
  demand(length <= maxOutputLength, "output-limit", "the output is longer than maxOutputLength");
  const count = leb128.read(reader);
  demand(count * SEARCH.minMatch <= length, "length-mismatch", "there are more matches than the output has room for");
  const literals = huffmanDecompress(readSection(reader), { maxOutputLength: length });
  const [literalLengths, matchLengths, distances] = [0, 1, 2].map(() => readNumbers(reader, count));
  const output = expandSequences({ literalLengths, matchLengths, distances }, literals, { length, reader });
  demand(reader.readBits(32) === crc32(output), "checksum-mismatch", "the CRC-32 differs from the output's");
  reader.expectEnd();
  return output;
}
