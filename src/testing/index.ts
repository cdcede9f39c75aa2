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
export { type CodeLaw, type CodeLawOptions, checkCodeLaws } from "./code-laws.js";
export { type Codec, type CodecLaw, type CodecLawOptions, checkCodecLaws } from "./codec-laws.js";
export { type EdgeOptions, edgeValues } from "./edge-values.js";
export { LawError, type LawOptions } from "./law.js";
