export { fseCompress, fseDecompress } from "./container/fse.js";
export { huffmanCompress, huffmanDecompress } from "./container/huffman.js";
export { type RangeCompressOptions, rangeCompress, rangeDecompress } from "./container/range.js";
export { ransCompress, ransDecompress } from "./container/rans.js";
export type { ContainerOptions } from "./container/read.js";
export { type FseRow, FseTable } from "./fse/fse-table.js";
export type { Codeword } from "./huffman/codebook.js";
export {
  type Completeness,
  HuffmanCode,
  type HuffmanCodeOptions,
  type HuffmanOptions,
  type LoneSymbolOptions,
} from "./huffman/huffman-code.js";
export {
  type HuffmanStreamOptions,
  HuffmanTable,
  readHuffmanWeights,
  writeHuffmanWeights,
} from "./huffman/huffman-table.js";
export type { InterleaveOptions } from "./interleave.js";
export { Counters, type CountersOptions } from "./mixing/counters.js";
export { HashedContexts, type HashedContextsOptions, hashContext } from "./mixing/hashed-contexts.js";
export { squash, stretch } from "./mixing/logistic.js";
export { Mixer, type MixerOptions } from "./mixing/mixer.js";
export { Refiner, type RefinerOptions } from "./mixing/refiner.js";
export { AdaptiveBitModel, type AdaptiveBitModelOptions } from "./models/adaptive-bit-model.js";
export { AdaptiveModel, type AdaptiveModelOptions } from "./models/adaptive-model.js";
export { entropy, histogram } from "./models/histogram.js";
export type { BitModel, SymbolModel } from "./models/model.js";
export {
  type DescriptionLimits,
  type NormalizedCounts,
  type NormalizeOptions,
  normalizeCounts,
  readNormalizedCounts,
  writeNormalizedCounts,
} from "./models/normalized-counts.js";
export { priceOfBit, priceOfReverseTree, priceOfSymbol, priceOfTree } from "./models/prices.js";
export { StaticModel, type StaticModelOptions } from "./models/static-model.js";
export { MqContexts } from "./mq/mq-contexts.js";
export { MqDecoder } from "./mq/mq-decoder.js";
export { MqEncoder } from "./mq/mq-encoder.js";
export { RangeDecoder } from "./range/range-decoder.js";
export { RangeEncoder } from "./range/range-encoder.js";
export type { RansOptions } from "./rans/options.js";
export { RansDecoder } from "./rans/rans-decoder.js";
export { RansEncoder } from "./rans/rans-encoder.js";
