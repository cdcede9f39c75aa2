// A context-mixing compressor in the manner of lpaq. Each bit is predicted from the last few bytes, from the words that
// it is part of, and from the last time that the same bytes were seen. A mixer learns which of them to trust.
// Time goes by the bit, so bytes are first given Huffman codewords: text then has about five bits to a byte, not eight.
// The stream is the length in LEB128, the range-coded codeword lengths and bits, and the CRC-32 of the data.
import {
  AdaptiveModel,
  atOffset,
  type BitModel,
  Counters,
  crc32,
  DecodeError,
  HashedContexts,
  HuffmanCode,
  hashContext,
  histogram,
  LsbReader,
  LsbWriter,
  leb128,
  Mixer,
  RangeDecoder,
  RangeEncoder,
  Refiner,
  squash,
  stretch,
  unsignedWidth,
} from "bitloom";

const CONTEXT_COUNT = 5;
const MAX_MATCH = 31;
const MAX_CODEWORD = 12;

// A path is a 1 and then the bits of a codeword, or its first few. It numbers the nodes of the code's tree.
const PATH_COUNT = 2 << MAX_CODEWORD;
const depthOf = (path: number): number => 31 - Math.clz32(path);
const nextBit = (path: number, whole: number): number => (whole >> (depthOf(whole) - depthOf(path) - 1)) & 1;

/** The whole path of each byte, or 1 if it has no codeword. */
function pathsOf(code: HuffmanCode): Uint16Array {
  return Uint16Array.from(code.lengths, (length, byte) => (1 << length) | (length && code.codeword(byte).bits));
}

/** Expects the byte that followed the last bytes when they were last seen, more firmly the more of them agree. */
class MatchModel {
  /** How many bytes agree, or 0 once a bit has differed. */
  length = 0;
  private readonly window: Uint8Array;
  private readonly lastSeen: Int32Array;
  private readonly counters = new Counters(2 * (MAX_MATCH + 1), { limit: 1023 });
  private at = 0;
  private source = 0;
  private context = 0;

  constructor(windowBits: number) {
    this.window = new Uint8Array(1 << windowBits);
    this.lastSeen = new Int32Array(1 << (windowBits - 2));
  }

  predict(path: number, paths: Uint16Array): number {
    if (this.length === 0) return 0;
    this.context = 2 * this.length + nextBit(path, paths[this.window[this.source]]);
    return stretch(this.counters.probabilityOfZero(this.context));
  }

  update(bit: number): void {
    if (this.length === 0) return;
    this.counters.update(this.context, bit);
    if (bit !== (this.context & 1)) this.length = 0;
  }

  /** `hash` is that of the last few bytes, with this one. */
  addByte(byte: number, hash: number): void {
    const { window, lastSeen } = this;
    const mask = window.length - 1;
    const slot = hash & (lastSeen.length - 1);
    window[this.at] = byte;
    const at = (this.at + 1) & mask;
    const source = this.length > 0 ? (this.source + 1) & mask : lastSeen[slot];
    let length = this.length;
    while (length < MAX_MATCH && window[(source - length - 1) & mask] === window[(at - length - 1) & mask]) length++;
    this.at = lastSeen[slot] = at;
    this.source = source;
    this.length = length;
  }
}

class Predictor implements BitModel {
  readonly precision = 16;
  private readonly paths: Uint16Array;
  private readonly hashed: HashedContexts;
  private readonly match: MatchModel;
  private readonly order0 = new Counters(PATH_COUNT, { limit: 30 });
  private readonly mixer = new Mixer(CONTEXT_COUNT + 2, { contextCount: (CONTEXT_COUNT + 1) * 3 * MAX_CODEWORD });
  private readonly refiner = new Refiner(65536);
  private readonly contexts = new Int32Array(CONTEXT_COUNT);
  /** The last four bytes with the latest lowest, and the four before those. */
  private last4 = 0;
  private older4 = 0;
  private word = 0;
  private lastWord = 0;

  /** The tables grow with the length of the data, up to about 27 MiB in all. */
  constructor(length: number, paths: Uint16Array) {
    this.paths = paths;
    const sizeBits = Math.min(Math.max(unsignedWidth(length), 10), 22);
    this.hashed = new HashedContexts(CONTEXT_COUNT, { tableBits: Math.min(sizeBits + 4, 24) });
    this.match = new MatchModel(sizeBits);
  }

  probabilityOfZero(path: number): number {
    const { mixer, match } = this;
    const knownContexts = this.hashed.predict(mixer.inputs);
    mixer.inputs[CONTEXT_COUNT] = stretch(this.order0.probabilityOfZero(path));
    mixer.inputs[CONTEXT_COUNT + 1] = match.predict(path, this.paths);
    const matchClass = match.length < 2 ? 0 : match.length < 18 ? 1 : 2;
    const logit = mixer.mix((knownContexts * 3 + matchClass) * MAX_CODEWORD + depthOf(path));
    return (squash(logit) + this.refiner.refine(logit, ((this.last4 << 8) ^ path) & 0xffff)) >> 1;
  }

  update(path: number, bit: number): void {
    this.hashed.update(bit);
    this.order0.update(path, bit);
    this.match.update(bit);
    this.mixer.update(bit);
    this.refiner.update(bit);
  }

  addByte(byte: number): void {
    this.older4 = (this.older4 << 8) | (this.last4 >>> 24);
    this.last4 = (this.last4 << 8) | byte;
    const letter = byte | 0x20;
    if (letter >= 0x61 && letter <= 0x7a) {
      this.word = hashContext(this.word, letter);
    } else if (this.word !== 0) {
      this.lastWord = this.word;
      this.word = 0;
    }
    const { contexts, last4 } = this;
    contexts[0] = last4 & 0xff;
    contexts[1] = last4 & 0xffff;
    contexts[2] = last4;
    contexts[3] = this.word;
    contexts[4] = hashContext(this.word, this.lastWord);
    this.hashed.select(contexts);
    this.match.addByte(byte, hashContext(last4, this.older4 & 0xffff));
  }
}

export function compress(data: Uint8Array): Uint8Array {
  const code = HuffmanCode.fromCounts(histogram(data, 256), { maxLength: MAX_CODEWORD });
  const paths = pathsOf(code);
  const encoder = new RangeEncoder();
  encoder.encodeArray(new AdaptiveModel(MAX_CODEWORD + 1), code.lengths);
  const predictor = new Predictor(data.length, paths);
  for (let at = 0; at < data.length; at++) {
    const byte = data[at];
    encoder.encodeTree(predictor, 0, paths[byte] - (1 << code.lengths[byte]), code.lengths[byte]);
    predictor.addByte(byte);
  }
  const writer = new LsbWriter();
  leb128.write(writer, data.length);
  writer.writeBytes(encoder.finish());
  writer.writeBits(crc32(data), 32);
  return writer.finish();
}

export function decompress(compressed: Uint8Array, maxOutputLength: number = 2 ** 30): Uint8Array {
  const reader = new LsbReader(compressed);
  const length = leb128.read(reader);
  if (length > maxOutputLength) throw new DecodeError("output-limit", "the output is longer than maxOutputLength", 0);
  const coded = compressed.subarray(reader.bytePosition, -4);
  const data = atOffset(reader.bitOffset, () => decodeBytes(new RangeDecoder(coded), length));
  reader.skip(8 * coded.length);
  if (reader.readBits(32) === crc32(data)) return data;
  throw new DecodeError("checksum-mismatch", "the CRC-32 differs from the output's", reader.bitOffset - 32);
}

function decodeBytes(decoder: RangeDecoder, length: number): Uint8Array {
  const lengths = decoder.decodeArray(new AdaptiveModel(MAX_CODEWORD + 1), new Uint8Array(256));
  if (HuffmanCode.classify(lengths) === "over-subscribed")
    throw new DecodeError("over-subscribed-code", "too many codewords", 0);
  const paths = pathsOf(HuffmanCode.fromLengths(lengths));
  const byteAt = new Int16Array(PATH_COUNT).fill(-1);
  for (const [byte, path] of paths.entries()) if (path > 1) byteAt[path] = byte;
  const predictor = new Predictor(length, paths);
  const output = new LsbWriter();
  for (let left = length; left > 0; left--) {
    let path = 1;
    while (byteAt[path] < 0 && depthOf(path) < MAX_CODEWORD) path = 2 * path + decoder.decodeBit(predictor, path);
    if (byteAt[path] < 0) throw new DecodeError("bad-codeword", "the bits match no byte", 8 * decoder.bytesRead);
    output.writeBits(byteAt[path], 8);
    predictor.addByte(byteAt[path]);
  }
  decoder.expectEnd();
  return output.finish();
}
