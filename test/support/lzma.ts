import { AdaptiveBitModel, RangeDecoder, RangeEncoder } from "bitloom";
import { vi } from "vitest";
import { decompress } from "../../examples/lzma.js";

const HEADER_SIZE = 13;

/** Decodes a .lzma file with the example. Each thing decoded is also encoded again, which must give the same stream. */
export function transcodeLzma(file) {
  const encoder = new RangeEncoder();
  const twins = new Map();
  const { decodeTree, decodeBits } = RangeDecoder.prototype;
  vi.spyOn(RangeDecoder.prototype, "decodeTree").mockImplementation(function (model, base, width) {
    const value = decodeTree.call(this, model, base, width);
    if (!twins.has(model)) twins.set(model, new AdaptiveBitModel(0x10000));
    encoder.encodeTree(twins.get(model), base, value, width);
    return value;
  });
  vi.spyOn(RangeDecoder.prototype, "decodeBits").mockImplementation(function (width) {
    const value = decodeBits.call(this, width);
    encoder.encodeBits(value, width);
    return value;
  });
  try {
    return { data: decompress(file), stream: encoder.finish(), original: file.subarray(HEADER_SIZE) };
  } finally {
    vi.restoreAllMocks();
  }
}
