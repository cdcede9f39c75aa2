export { AdaptiveBitModel, type AdaptiveBitModelOptions } from "./adaptive-bit-model.js";
export { AdaptiveModel, type AdaptiveModelOptions } from "./adaptive-model.js";
export { fseCompress, fseDecompress } from "./container/fse.js";
export { huffmanCompress, huffmanDecompress } from "./container/huffman.js";
export { type RangeCompressOptions, rangeCompress, rangeDecompress } from "./container/range.js";
export { ransCompress, ransDecompress } from "./container/rans.js";
export type { ContainerOptions } from "./container/read.js";
export { type FseRow, FseTable } from "./fse-table.js";
export { entropy, histogram } from "./histogram.js";
export { type Completeness, HuffmanCode, type HuffmanOptions } from "./huffman-code.js";
export { type HuffmanStreamOptions, HuffmanTable, readHuffmanWeights, writeHuffmanWeights } from "./huffman-table.js";
export type { InterleaveOptions } from "./interleave.js";
export type { BitModel, SymbolModel } from "./model.js";
export { MqContexts } from "./mq-contexts.js";
export { MqDecoder } from "./mq-decoder.js";
export { MqEncoder } from "./mq-encoder.js";
export {
  type DescriptionLimits,
  type NormalizedCounts,
  type NormalizeOptions,
  normalizeCounts,
  readNormalizedCounts,
  writeNormalizedCounts,
} from "./normalized-counts.js";
export { RangeDecoder } from "./range-decoder.js";
export { RangeEncoder } from "./range-encoder.js";
export { RansDecoder } from "./rans-decoder.js";
export { RansEncoder } from "./rans-encoder.js";
export { StaticModel } from "./static-model.js";
