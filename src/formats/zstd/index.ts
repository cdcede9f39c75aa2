export { Sequences } from "../../codes/lz/sequences.js";
export type { DecodeOptions, Decoder } from "../codec/decoder.js";
export type { Encoder } from "../codec/encoder.js";
export type { ByteStreamPair, StreamOptions } from "../codec/streams.js";
export { ZstdDecoder } from "./decode/decoder.js";
export { zstdDecompress, zstdDecompressStream } from "./decode/decompress.js";
export type { ZstdDecodeOptions } from "./decode/frames.js";
export { zstdCompress, zstdCompressStream } from "./encode/compress.js";
export { type ZstdBlockOptions, ZstdBlockWriter, type ZstdBlockWriterOptions } from "./encode/custom-block.js";
export { type ZstdCompressOptions, ZstdEncoder, type ZstdEncoderOptions } from "./encode/encoder.js";
export {
  readZstdBlockHeader,
  writeZstdBlockHeader,
  type ZstdBlockHeader,
  type ZstdBlockType,
} from "./syntax/block-header.js";
export { zstdLiteralsLengths, zstdMatchLengths, zstdOffsetValues } from "./syntax/extra-bits.js";
export {
  readZstdFrameHeader,
  writeZstdFrameHeader,
  type ZstdFrameHeader,
  type ZstdSkippableHeader,
} from "./syntax/frame-header.js";
export {
  readZstdLiteralsHeader,
  writeZstdLiteralsHeader,
  type ZstdLiteralsHeader,
  type ZstdLiteralsType,
} from "./syntax/literals-header.js";
export {
  readZstdSequencesHeader,
  writeZstdSequencesHeader,
  type ZstdSequencesHeader,
  type ZstdTableMode,
} from "./syntax/sequences-header.js";
export { trainZstdDictionary, type ZstdTrainOptions } from "./train/train.js";
