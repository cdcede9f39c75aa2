// CRAM's two rANS codecs (CRAMcodecs.tex in samtools/hts-specs), both ways: 4x8 and Nx16, of order 0 and 1.
import {
  atOffset,
  DecodeError,
  histogram,
  LsbReader,
  LsbWriter,
  normalizeCounts,
  RansDecoder,
  RansEncoder,
  type RansOptions,
  StaticModel,
  subReader,
} from "bitloom";

/** By context, the previous byte: each symbol's frequency. Order 0 has the one context 0. */
type Tables = Int32Array[];

const ACCURACY_LOG = 12;
const MAX_OUTPUT_LENGTH = 2 ** 30;
const ORDER_1 = 1;
const N32 = 4;
const OTHER_FLAGS = { 2: "the reserved flag", 8: "Stripe", 16: "NoSize", 32: "Cat", 64: "RLE", 128: "Pack" };

const sum = (counts: Int32Array): number => counts.reduce((total, count) => total + count, 0);

function used(list: ArrayLike<unknown>): number[] {
  const indexes: number[] = [];
  for (let index = 0; index < list.length; index++) if (list[index]) indexes.push(index);
  return indexes;
}

function writeUint7(writer: LsbWriter, value: number, more: number = 0): void {
  if (value > 127) writeUint7(writer, Math.floor(value / 128), 128);
  writer.writeBits(more + (value % 128), 8);
}

function readUint7(reader: LsbReader, max: number): number {
  for (let value = 0; ; ) {
    const byte = reader.readBits(8);
    value = value * 128 + (byte & 127);
    if (value > max) throw new DecodeError("value-out-of-range", `a number is above ${max}`, reader.bitOffset - 8);
    if (byte < 128) return value;
  }
}

/** Rising symbols, each followed by what `body` writes. The second of two neighbours says how many more follow them. */
function writeAlphabet(writer: LsbWriter, symbols: number[], body?: (symbol: number) => void): void {
  for (let index = 0, run = 0; index < symbols.length; index++) {
    const symbol = symbols[index];
    if (run > 0) run--;
    else {
      writer.writeBits(symbol, 8);
      if (index > 0 && symbol === symbols[index - 1] + 1) {
        while (symbols[index + run + 1] === symbol + run + 1) run++;
        writer.writeBits(run, 8);
      }
    }
    body?.(symbol);
  }
  writer.writeBits(0, 8);
}

function* readAlphabet(reader: LsbReader): Generator<number> {
  for (let symbol = reader.readBits(8), run = 0; ; ) {
    yield symbol;
    const next = run > 0 ? symbol + 1 : reader.readBits(8);
    if (next === 0) return;
    if (next <= symbol || next > 255)
      throw new DecodeError("bad-symbol", "the symbols do not rise", reader.bitOffset - 8);
    run = run > 0 ? run - 1 : next === symbol + 1 ? reader.readBits(8) : 0;
    symbol = next;
  }
}

/** In order 1 each state codes a stretch of its own, and the last one goes on to the end. */
function tablesFor(data: Uint8Array, order: number, states: number): Tables {
  const normalized = (counts: ArrayLike<number>): Int32Array =>
    normalizeCounts(counts, { accuracyLog: ACCURACY_LOG }).counts;
  if (order === 0) return [normalized(histogram(data))];
  const pairs = new Int32Array(256 * 256);
  const share = Math.floor(data.length / states);
  const tables: Tables = [];
  for (let state = 0; state < states; state++) {
    const end = state === states - 1 ? data.length : (state + 1) * share;
    for (let at = state * share, context = 0; at < end; context = data[at++]) pairs[256 * context + data[at]]++;
  }
  for (let context = 0; context < 256; context++) {
    const counts = pairs.subarray(256 * context, 256 * context + 256);
    if (used(counts).length > 0) tables[context] = normalized(counts);
  }
  return tables;
}

function modelsOf(tables: Tables, accuracyLog: number): StaticModel[] {
  return tables.map((counts) => new StaticModel({ counts, accuracyLog }, { allowUnusedSlots: true }));
}

function encode(
  writer: LsbWriter,
  data: Uint8Array,
  order: number,
  tables: Tables,
  options: Required<RansOptions>,
): void {
  const models = modelsOf(tables, ACCURACY_LOG);
  const encoder = new RansEncoder(options);
  const last = options.states - 1;
  const share = Math.floor(data.length / options.states);
  if (order === 0) encoder.encodeArray(models[0], data);
  for (let at = data.length - 1; order && at >= options.states * share; at--) {
    encoder.encodeWithState(last, models[at > 0 ? data[at - 1] : 0], data[at]);
  }
  for (let step = share - 1; order && step >= 0; step--) {
    for (let state = last, at = last * share + step; state >= 0; state--, at -= share) {
      encoder.encodeWithState(state, models[step > 0 ? data[at - 1] : 0], data[at]);
    }
  }
  writer.writeBytes(encoder.finish());
}

/** Decodes all that is left in `reader`. */
function decode(
  reader: LsbReader,
  length: number,
  order: number,
  models: StaticModel[],
  options: Required<RansOptions>,
): Uint8Array {
  return atOffset(reader.bitOffset, () => {
    const [decoder, data] = [new RansDecoder(reader.readBytes(reader.bitsLeft / 8), options), new Uint8Array(length)];
    const modelAfter = (context: number): StaticModel => {
      if (models[context]) return models[context];
      throw new DecodeError("missing-table", `the context ${context} has no frequencies`, decoder.bytesRead * 8);
    };
    const share = Math.floor(length / options.states);
    if (order === 0) decoder.decodeArray(modelAfter(0), data);
    for (let step = 0; order && step < share; step++) {
      for (let state = 0, at = step; state < options.states; state++, at += share) {
        data[at] = decoder.decodeWithState(state, modelAfter(step > 0 ? data[at - 1] : 0));
      }
    }
    for (let at = options.states * share; order && at < length; at++) {
      data[at] = decoder.decodeWithState(options.states - 1, modelAfter(at > 0 ? data[at - 1] : 0));
    }
    decoder.expectEnd();
    return data;
  });
}

function badSum(total: number, reader: LsbReader): DecodeError {
  return new DecodeError("value-out-of-range", `a table's frequencies add up to ${total}`, reader.bitOffset);
}

export function compress4x8(data: Uint8Array, { order: wanted = 0 }: { order?: 0 | 1 } = {}): Uint8Array {
  const order = data.length < 4 ? 0 : wanted;
  const tables = tablesFor(data, order, 4);
  const body = new LsbWriter();
  const writeTable = (context: number): void => {
    const counts = tables[context];
    const symbols = used(counts);
    // The specification asks for a sum of 4095.
    counts[symbols.reduce((best, symbol) => (counts[symbol] > counts[best] ? symbol : best))]--;
    writeAlphabet(body, symbols, (symbol) => {
      if (counts[symbol] > 127) body.writeBits(128 + (counts[symbol] >> 8), 8);
      body.writeBits(counts[symbol] & 255, 8);
    });
  };
  if (order) writeAlphabet(body, used(tables), writeTable);
  else writeTable(0);
  encode(body, data, order, tables, { states: 4, renormalization: 8 });
  const writer = new LsbWriter();
  writer.writeBits(order, 8);
  writer.writeArray([body.bytePosition, data.length], 32);
  writer.writeBytes(body.finish());
  return writer.finish();
}

export function decompress4x8(coded: Uint8Array, maxOutputLength: number = MAX_OUTPUT_LENGTH): Uint8Array {
  const reader = new LsbReader(coded);
  const [order, size, length] = [reader.readBits(8), reader.readBits(32), reader.readBits(32)];
  if (order > 1) throw new DecodeError("unsupported", `the order is ${order}`, 0);
  if (size * 8 !== reader.bitsLeft) throw new DecodeError("length-mismatch", `the compressed size is ${size}`, 8);
  if (length > maxOutputLength) throw new DecodeError("output-limit", `the data size is ${length}`, 40);
  const tables: Tables = [];
  for (const context of order ? readAlphabet(reader) : [0]) {
    const counts = new Int32Array(256);
    // ITF8, of which no frequency needs more than two bytes.
    for (const symbol of readAlphabet(reader)) {
      const first = reader.readBits(8);
      counts[symbol] = first < 128 ? first : (first - 128) * 256 + reader.readBits(8);
    }
    if (sum(counts) > 1 << ACCURACY_LOG) throw badSum(sum(counts), reader);
    if (sum(counts) > 0) tables[context] = counts;
  }
  return decode(reader, length, order, modelsOf(tables, ACCURACY_LOG), { states: 4, renormalization: 8 });
}

export function compressNx16(
  data: Uint8Array,
  { order = 0, states = 4 }: { order?: 0 | 1; states?: 4 | 32 } = {},
): Uint8Array {
  const writer = new LsbWriter();
  writer.writeBits(order + (states === 32 ? N32 : 0), 8);
  writeUint7(writer, data.length);
  if (data.length === 0) return writer.finish();
  const tables = tablesFor(data, order, states);
  const alphabet = used(order ? histogram(data).map((count, symbol) => count + Number(symbol === 0)) : tables[0]);
  if (order) writer.writeBits(ACCURACY_LOG << 4, 8);
  writeAlphabet(writer, alphabet);
  for (const context of order ? alphabet : [0]) {
    const counts = alphabet.map((symbol) => tables[context]?.[symbol] ?? 0);
    for (let index = 0, run = 0; index < counts.length; index += 1 + run) {
      writeUint7(writer, counts[index]);
      for (run = 0; counts[index] === 0 && counts[index + run + 1] === 0; ) run++;
      if (counts[index] === 0) writer.writeBits(run, 8);
    }
  }
  encode(writer, data, order, tables, { states, renormalization: 16 });
  return writer.finish();
}

/** Frequencies may add up to a smaller power of two, and in order 1 a zero says how many more zeros follow it. */
function readModels(reader: LsbReader, order: number, accuracyLog: number): StaticModel[] {
  const alphabet = [...readAlphabet(reader)];
  const tables: Tables = [];
  for (const context of order ? alphabet : [0]) {
    const counts = new Int32Array(256);
    for (let index = 0; index < alphabet.length; index++) {
      counts[alphabet[index]] = readUint7(reader, 1 << accuracyLog);
      if (order && counts[alphabet[index]] === 0) index += reader.readBits(8);
    }
    const total = sum(counts);
    if (total > 1 << accuracyLog || total & (total - 1)) throw badSum(total, reader);
    if (total > 0) tables[context] = counts.map((count) => (count << accuracyLog) / total);
  }
  return modelsOf(tables, accuracyLog);
}

function decodeOrder0(reader: LsbReader, length: number, states: number): Uint8Array {
  return decode(reader, length, 0, readModels(reader, 0, ACCURACY_LOG), { states, renormalization: 16 });
}

export function decompressNx16(coded: Uint8Array, maxOutputLength: number = MAX_OUTPUT_LENGTH): Uint8Array {
  const reader = new LsbReader(coded);
  const flags = reader.readBits(8);
  const others = Object.entries(OTHER_FLAGS).flatMap(([bit, name]) => (flags & Number(bit) ? [name] : []));
  if (others.length > 0) throw new DecodeError("unsupported", `the stream uses ${others.join(" and ")}`, 0);
  const [length, states] = [readUint7(reader, 2 ** 32), flags & N32 ? 32 : 4];
  if (length > maxOutputLength) throw new DecodeError("output-limit", `the uncompressed length is ${length}`, 8);
  if (length === 0 && reader.bitsLeft === 0) return new Uint8Array(0);
  if (!(flags & ORDER_1)) return decodeOrder0(reader, length, states);

  const [isCompressed, , accuracyLog] = [reader.readBits(1), reader.readBits(3), reader.readBits(4)];
  if (accuracyLog !== 10 && accuracyLog !== 12)
    throw new DecodeError("bad-accuracy-log", `the tables have ${accuracyLog} bits`, reader.bitOffset - 4);
  let source = reader;
  if (isCompressed) {
    const [size, codedSize] = [readUint7(reader, 2 ** 18), readUint7(reader, 2 ** 19)];
    source = new LsbReader(decodeOrder0(subReader(reader, 8 * codedSize), size, 4));
  }
  return decode(reader, length, 1, readModels(source, 1, accuracyLog), { states, renormalization: 16 });
}
