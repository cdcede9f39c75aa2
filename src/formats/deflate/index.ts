export { Sequences } from "../../codes/lz/sequences.js";
export type { DecodeOptions, Decoder } from "../shared/decoder.js";
export type { Encoder } from "../shared/encoder.js";
export type { ByteStreamPair } from "../shared/streams.js";
export { type DeflateBlockHeader, readDeflateBlockHeader, writeDeflateBlockHeader } from "./block-header.js";
export { deflate, deflateStream, gzip, gzipStream, zlib, zlibStream } from "./compress.js";
export { DeflateDecoder, GzipDecoder, ZlibDecoder } from "./decoders.js";
export { gunzip, gunzipStream, inflate, inflateStream, unzlib, unzlibStream } from "./decompress.js";
export {
  type CodeLengthRun,
  type DynamicHeader,
  makeDynamicHeader,
  readDynamicHeader,
  writeDynamicHeader,
} from "./dynamic-header-codec.js";
export { DeflateEncoder, type DeflateOptions, GzipEncoder, type GzipOptions, ZlibEncoder } from "./encoder.js";
export { type GzipHeader, readGzipHeader, writeGzipHeader } from "./gzip-header.js";
export type { GunzipOptions } from "./wrappers.js";
export { type DeflateBlockOptions, writeDeflateBlock } from "./write-block.js";
export { readZlibHeader, writeZlibHeader, type ZlibHeader } from "./zlib-header.js";
