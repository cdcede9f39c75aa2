export type { DecodeOptions, Decoder } from "../shared/decoder.js";
export type { ByteStreamPair } from "../shared/streams.js";
export { type BlockHeader, readBlockHeader, writeBlockHeader } from "./block-header.js";
export { DeflateDecoder, type GunzipOptions, GzipDecoder, ZlibDecoder } from "./decoders.js";
export { gunzip, gunzipStream, inflate, inflateStream, unzlib, unzlibStream } from "./decompress.js";
export {
  type CodeLengthRun,
  type DynamicHeader,
  makeDynamicHeader,
  readDynamicHeader,
  writeDynamicHeader,
} from "./dynamic-header-codec.js";
export { type GzipHeader, readGzipHeader, writeGzipHeader } from "./gzip-header.js";
export { readZlibHeader, writeZlibHeader, type ZlibHeader } from "./zlib-header.js";
