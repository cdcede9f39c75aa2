// All the loops of the zstd encoder, in one workspace. sections/layout.kernel.ts has its fixed addresses.
import type { Int } from "../../../machine/operations.js";

export { putHuffmanStreams } from "../../../codes/entropy/huffman/encode.kernel.js";
export { matchEnd } from "../../../codes/lz/base/matching.kernel.js";
export { parseBucket, slideBucket, startBucket } from "../../../codes/lz/finders/bucket.kernel.js";
export { parseDoubleHash } from "../../../codes/lz/finders/double-hash.kernel.js";
export { parseSingleHash } from "../../../codes/lz/finders/single-hash.kernel.js";
export { slideTagged, startTagged } from "../../../codes/lz/finders/tagged-table.kernel.js";
export {
  closeGap,
  literalLengthOf,
  matchLengthOf,
  openGap,
  setLiteralLength,
  slideInner,
  startInner,
} from "../../../codes/lz/long-range/gaps.kernel.js";
export {
  indexLongRange,
  parseLongRange,
  slideLongRange,
  startLongRange,
} from "../../../codes/lz/long-range/long-range.kernel.js";
export { gather, markContent, rewindContent } from "./sections/block-content.kernel.js";
export { putSequenceStream } from "./sections/sequence-stream.kernel.js";

export const WORKSPACE_SIZE: Int = 0xe00000;
