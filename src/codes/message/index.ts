export { type ArrayOptions, array } from "./array.js";
export { bigEndian, littleEndian } from "./byte-order.js";
export { type CompressedOptions, compressed } from "./compressed.js";
export type { Infer, Input, Schema } from "./core/message-code.js";
export { delta } from "./delta.js";
export { bytes, type Framing, uuid } from "./fields/bytes.js";
export { bool, enumeration } from "./fields/choices.js";
export {
  type DirectionAndLengthOptions,
  directionAndLength,
  type Matrix3,
  type PrecisionOptions,
  type Quaternion,
  rotationMatrix,
  unitQuaternion,
  unitVector,
  type Vector3,
} from "./fields/geometry.js";
export { compactInt, compactUint, int, ranged, uint } from "./fields/integers.js";
export { type FixedPointOptions, fixedPoint, float16, float32, float64, quantized } from "./fields/reals.js";
export { type StringOptions, string } from "./fields/string.js";
export type { TextEncoding } from "./fields/text-encodings.js";
export { compactInt64, compactUint64, int64, uint64 } from "./fields/words64.js";
export { type RecursiveOptions, recursive } from "./recursive.js";
export { type StructValue, struct, tuple } from "./struct.js";
export { optional, type UnionValue, union } from "./variants.js";
export { constant, type Mapping, mapped, padded } from "./wrappers.js";
