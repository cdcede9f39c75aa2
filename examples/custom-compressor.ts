// A whole compressor from bitloom's blocks: LZ matches, Huffman-coded literals, and FSE-coded lengths and distances.
// docs/building-a-compressor.md walks through it.
import {
  crc32,
  DecodeError,
  ExtraBits,
  FseTable,
  histogram,
  huffmanCompress,
  huffmanDecompress,
  LsbReader,
  LsbWriter,
  leb128,
  normalizeCounts,
  readNormalizedCounts,
  writeNormalizedCounts,
} from "bitloom";
import { expandSequences, findMatches } from "bitloom/lz";

const SEARCH = { windowSize: 1 << 20, minMatch: 4 };
const TABLE_LIMITS = { alphabetSize: 120, maxAccuracyLog: 9 };

// A number below 8 is its own symbol. For a larger one, the symbol gives its size and its top three bits.
const NUMBERS = ExtraBits.fromTable({
  bases: 0,
  widths: Array.from({ length: TABLE_LIMITS.alphabetSize }, (_, symbol) => Math.max(0, (symbol >> 2) - 1)),
});

function writeSection(writer: LsbWriter, bytes: Uint8Array): void {
  leb128.write(writer, bytes.length);
  writer.writeBytes(bytes);
}

const readSection = (reader: LsbReader): Uint8Array => reader.readBytes(leb128.read(reader));

function writeNumbers(writer: LsbWriter, values: Int32Array): void {
  if (values.length === 0) return;
  const symbols = new Uint8Array(values.map((value) => NUMBERS.symbolOf(value)));
  const counts = normalizeCounts(histogram(symbols), { accuracyLog: TABLE_LIMITS.maxAccuracyLog, lessThanOne: true });
  writeNormalizedCounts(writer, counts);
  writeSection(writer, new FseTable(counts).encodeArray(symbols));
  for (const value of values) NUMBERS.writeExtra(writer, value);
  writer.align();
}

function readNumbers(reader: LsbReader, count: number): Int32Array {
  if (count === 0) return new Int32Array(0);
  const table = new FseTable(readNormalizedCounts(reader, TABLE_LIMITS));
  const symbols = table.decodeArray(readSection(reader), new Int32Array(count));
  const values = symbols.map((symbol) => NUMBERS.readExtra(reader, symbol));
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
