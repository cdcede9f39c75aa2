export {
  type BitField,
  type ByteArrayOptions,
  bitFields,
  chunkings,
  compressibleBytes,
  corruptions,
  type SymbolOptions,
  skewedSymbols,
} from "./arbitraries.js";
export { type EdgeOptions, edgeValues } from "./edge-values.js";
export { type CodeLaw, type CodeLawOptions, checkCodeLaws } from "./laws/code-laws.js";
export { type AsyncCodec, type Codec, type CodecLaw, type CodecLawOptions, checkCodecLaws } from "./laws/codec-laws.js";
export { checkDecoder, type DecoderLaw, type DecoderLawOptions } from "./laws/decoder-laws.js";
export { LawError, type LawOptions } from "./laws/law.js";
export {
  type InvalidStream,
  type InvalidStreamOptions,
  invalidStreams,
  type ValidStream,
  type ValidStreamOptions,
  validStreams,
} from "./streams/streams.js";
