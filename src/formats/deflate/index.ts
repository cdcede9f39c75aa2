export { Sequences } from "../../codes/lz/sequences.js";
export type { DecodeOptions, Decoder } from "../codec/decoder.js";
export type { Encoder } from "../codec/encoder.js";
export type { ByteStreamPair, StreamOptions } from "../codec/streams.js";
export { DeflateDecoder, GzipDecoder, ZlibDecoder } from "./decode/decoder.js";
export {
  decompress,
  decompressStream,
  gunzip,
  gunzipStream,
  inflate,
  inflateStream,
  unzlib,
  unzlibStream,
} from "./decode/decompress.js";
export type { GunzipOptions } from "./decode/frames.js";
export { deflate, deflateStream, gzip, gzipStream, zlib, zlibStream } from "./encode/compress.js";
export { type DeflateBlockOptions, writeDeflateBlock } from "./encode/custom-block.js";
export { DeflateEncoder, type DeflateOptions, GzipEncoder, type GzipOptions, ZlibEncoder } from "./encode/encoder.js";
export { type DeflateBlockHeader, readDeflateBlockHeader, writeDeflateBlockHeader } from "./syntax/block-header.js";
export {
  type CodeLengthRun,
  type DynamicHeader,
  makeDynamicHeader,
  readDynamicHeader,
  writeDynamicHeader,
} from "./syntax/dynamic-header-fields.js";
export { deflateDistances, deflateLengths } from "./syntax/extra-bits.js";
export { type GzipHeader, readGzipHeader, writeGzipHeader } from "./syntax/gzip-header.js";
export { readZlibHeader, writeZlibHeader, type ZlibHeader } from "./syntax/zlib-header.js";
