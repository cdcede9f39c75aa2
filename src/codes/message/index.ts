export { type ArrayOptions, array } from "./array.js";
export { bigEndian, littleEndian } from "./byte-order.js";
export { bytes, type Framing, uuid } from "./bytes.js";
export { bool, enumeration } from "./choices.js";
export { type CompressedOptions, compressed } from "./compressed.js";
export { delta } from "./delta.js";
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
} from "./geometry.js";
export { compactInt, compactUint, int, ranged, uint } from "./integers.js";
export type { Infer, Input, Schema } from "./message-code.js";
export { type FixedPointOptions, fixedPoint, float16, float32, float64, quantized } from "./reals.js";
export { type StringOptions, string } from "./string.js";
export { type StructValue, struct, tuple } from "./struct.js";
export type { TextEncoding } from "./text-encodings.js";
export { optional, type UnionValue, union } from "./variants.js";
export { compactInt64, compactUint64, int64, uint64 } from "./words64.js";
export { constant, type Mapping, mapped, padded } from "./wrappers.js";
