export { type BwtOptions, bwt, inverseBwt } from "./bwt.js";
export { byteShuffle, inverseByteShuffle } from "./byte-shuffle.js";
export { type DeltaOptions, deltas, inverseDeltas } from "./deltas.js";
export { inverseMoveToFront, type MoveToFrontOptions, moveToFront } from "./move-to-front.js";
export { inverseRunLengths, runLengths } from "./run-lengths.js";
export { inverseSuffixArray, suffixArray } from "./suffix-array.js";
