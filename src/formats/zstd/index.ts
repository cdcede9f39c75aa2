export { Sequences } from "../../codes/lz/sequences.js";
export type { DecodeOptions, Decoder } from "../shared/decoder.js";
export type { Encoder } from "../shared/encoder.js";
export type { ByteStreamPair } from "../shared/streams.js";
export { readZstdBlockHeader, writeZstdBlockHeader, type ZstdBlockHeader, type ZstdBlockType } from "./block-header.js";
export { type ZstdBlockOptions, ZstdBlockWriter, type ZstdBlockWriterOptions } from "./block-writer.js";
export { zstdCompress, zstdCompressStream } from "./compress.js";
export { ZstdDecoder } from "./decoder.js";
export type { ZstdDecodeOptions } from "./decoder-core.js";
export { zstdDecompress, zstdDecompressStream } from "./decompress.js";
export { type ZstdCompressOptions, ZstdEncoder, type ZstdEncoderOptions } from "./encoder.js";
export {
  readZstdFrameHeader,
  writeZstdFrameHeader,
  type ZstdFrameHeader,
  type ZstdSkippableHeader,
} from "./frame-header.js";
export {
  readZstdLiteralsHeader,
  writeZstdLiteralsHeader,
  type ZstdLiteralsHeader,
  type ZstdLiteralsType,
} from "./literals-header.js";
export {
  readZstdSequencesHeader,
  writeZstdSequencesHeader,
  type ZstdSequencesHeader,
  type ZstdTableMode,
} from "./sequences-header.js";
