// Just enough of the .lzma format to hold the binary range coder against xz.
import { AdaptiveBitModel, LsbReader, LsbWriter, RangeDecoder, RangeEncoder } from "bitloom";

const HEADER_SIZE = 13;

/** lc = 3, lp = 0, pb = 2: xz's defaults. */
const PROPERTIES = 0x5d;

/** A .lzma file of known length that has no matches. */
export function literalsOnlyLzma(data) {
  const encoder = new RangeEncoder();
  const isMatch = new AdaptiveBitModel(4);
  const literals = new AdaptiveBitModel(8 * 256);
  data.forEach((byte, at) => {
    encoder.encodeBit(isMatch, at & 3, 0);
    encoder.encodeTree(literals, ((data[at - 1] ?? 0) >> 5) * 256, byte, 8);
  });
  const writer = new LsbWriter();
  writer.writeBits(PROPERTIES, 8);
  writer.writeBits(65536, 32);
  writer.writeBigBits(BigInt(data.length), 64);
  writer.writeBytes(encoder.finish());
  return writer.finish();
}

/** Decodes a file that xz wrote. Each thing decoded is also encoded again, which must give the same stream. */
export function transcodeLzma(file) {
  if (new LsbReader(file).readBits(8) !== PROPERTIES) throw new Error("only xz's default properties are handled");
  const decoder = new RangeDecoder(file.subarray(HEADER_SIZE));
  const encoder = new RangeEncoder();
  const models = {};
  const pairOf = (name) => {
    models[name] ??= [new AdaptiveBitModel(8 * 768), new AdaptiveBitModel(8 * 768)];
    return models[name];
  };
  const bit = (name, context) => {
    const value = decoder.decodeBit(pairOf(name)[0], context);
    encoder.encodeBit(pairOf(name)[1], context, value);
    return value;
  };
  const tree = (name, base, width) => {
    const value = decoder.decodeTree(pairOf(name)[0], base, width);
    encoder.encodeTree(pairOf(name)[1], base, value, width);
    return value;
  };
  const reversedTree = (name, base, width) => {
    const value = decoder.decodeReverseTree(pairOf(name)[0], base, width);
    encoder.encodeReverseTree(pairOf(name)[1], base, value, width);
    return value;
  };
  const length = (name, phase) => {
    if (!bit(`${name} choice`, 0)) return tree(`${name} low`, phase * 8, 3);
    return bit(`${name} choice`, 1) ? 16 + tree(`${name} high`, 0, 8) : 8 + tree(`${name} middle`, phase * 8, 3);
  };
  const distance = (matchLength) => {
    const slot = tree("slot", Math.min(matchLength, 3) * 64, 6);
    if (slot < 4) return slot;
    const width = (slot >> 1) - 1;
    const base = (2 + (slot & 1)) * 2 ** width;
    if (slot < 14) return base + reversedTree("near", base, width);
    const direct = decoder.decodeBits(width - 4);
    encoder.encodeBits(direct, width - 4);
    return base + direct * 16 + reversedTree("align", 0, 4);
  };
  const literal = (base, predicted) => {
    let path = 1;
    for (let shift = 7, agrees = true; shift >= 0; shift--) {
      const expected = (predicted >> shift) & 1;
      const value = bit("literal", base + path + (agrees ? 256 << expected : 0));
      agrees &&= value === expected;
      path = path * 2 + value;
    }
    return path & 255;
  };

  const output = [];
  const recent = [0, 0, 0, 0];
  for (let state = 0; ; ) {
    const phase = output.length & 3;
    if (!bit("is match", state * 4 + phase)) {
      const base = ((output.at(-1) ?? 0) >> 5) * 768;
      output.push(state < 7 ? tree("literal", base, 8) : literal(base, output.at(-recent[0] - 1)));
      state = state < 4 ? 0 : state - (state < 10 ? 3 : 6);
      continue;
    }
    let count = 1;
    if (!bit("is repeat", state)) {
      count = 2 + length("match", phase);
      recent.unshift(distance(count - 2));
      recent.pop();
      if (recent[0] === 2 ** 32 - 1) break;
      state = state < 7 ? 7 : 10;
    } else {
      let rank = 0;
      while (rank < 3 && bit(`past repeat ${rank}`, state)) rank++;
      const isLong = rank > 0 || bit("is long", state * 4 + phase);
      recent.unshift(...recent.splice(rank, 1));
      if (isLong) count = 2 + length("repeat", phase);
      state = state < 7 ? (isLong ? 8 : 9) : 11;
    }
    for (; count > 0; count--) output.push(output.at(-recent[0] - 1));
  }
  decoder.expectEnd();
  return { data: Uint8Array.from(output), stream: encoder.finish(), original: file.subarray(HEADER_SIZE) };
}
