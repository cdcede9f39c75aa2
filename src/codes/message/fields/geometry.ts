import { badNumber, checkOptions, mustBe } from "../../../bitio/arguments.js";
import type { BitReader } from "../../../bitio/readers/reader.js";
import type { BitWriter } from "../../../bitio/writers/writer.js";
import type { Code } from "../../code.js";
import { refuseValue } from "../core/faults.js";
import { adopt, type Change, MessageCode, type Schema } from "../core/message-code.js";
import { isWrittenAlike } from "../core/scratch.js";
import { stash } from "../core/wide-fields.js";
import { isList } from "../struct.js";
import { float16, float32 } from "./reals.js";
import { sphereCodec } from "./unit-sphere.js";

/** x, y and z. */
export type Vector3 = [number, number, number];

/** x, y, z and w. */
export type Quaternion = [number, number, number, number];

/** A 3×3 matrix, row by row or column by column; it comes back the same way. */
export type Matrix3 = [number, number, number, number, number, number, number, number, number];

/** How finely a direction or a rotation is stored. */
export interface PrecisionOptions {
  /** Bits for each stored component, 4 to 24. One more halves the error. */
  bits?: number;
}

/** Options of `directionAndLength`. */
export interface DirectionAndLengthOptions extends PrecisionOptions {
  /** The code of the length. The default is `float32`. */
  lengthCode?: Code<number>;
}

/** How far a squared length or a dot product may be off: enough for float32 arithmetic that has drifted. */
const TOLERANCE = 0.002;

function checkComponents(value: ArrayLike<number>, size: number): void {
  if (!isList(value)) throw new TypeError(mustBe("value", `an array of ${size} numbers`, value));
  const { length } = value;
  if (length !== size) throw new RangeError(`value must be an array of ${size} numbers, got an array of ${length}`);
}

/**
 * The code of a list of `size` numbers. `putPoint` gets them in an array that it may change, and that no getter or
 * other code of the user's can reach.
 */
function componentsCode<T extends number[]>(
  size: number,
  putPoint: (writer: BitWriter, point: Float64Array) => void,
  take: (reader: BitReader) => T,
): Schema<T> {
  let spare: Float64Array | undefined;

  function put(writer: BitWriter, value: T): void {
    checkComponents(value, size);
    const point = spare ?? new Float64Array(size);
    spare = undefined;
    for (let index = 0; index < size; index++) {
      const component = value[index];
      if (!Number.isFinite(component)) throw badNumber(`value[${index}]`, "a finite number", component);
      point[index] = component;
    }
    putPoint(writer, point);
    spare = point;
  }

  function copy(value: T): T {
    checkComponents(value, size);
    const components: number[] = [];
    for (let index = 0; index < size; index++) components.push(value[index]);
    return components as T;
  }

  function change(value: T, baseline: T): Change | undefined {
    if (value === baseline) return undefined;
    const components = copy(value);
    return isWrittenAlike(put, components, baseline) ? undefined : (writer) => put(writer, components);
  }

  return new MessageCode<T>({ put, take, copy, change });
}

/** Scales `point` to length 1, and leaves its old length in `stash`. The zero vector gets the first axis. */
function normalise(point: Float64Array): void {
  let largest = 0;
  for (let index = 0; index < point.length; index++) largest = Math.max(largest, Math.abs(point[index]));
  if (largest === 0) point[0] = 1;
  // Dividing by the largest first keeps the squares from overflowing or vanishing.
  let squares = 0;
  for (let index = 0; index < point.length; index++) {
    point[index] /= largest || 1;
    squares += point[index] * point[index];
  }
  const length = Math.sqrt(squares);
  for (let index = 0; index < point.length; index++) point[index] /= length;
  stash[0] = length * largest;
}

function unitCode<T extends number[]>(size: 3 | 4, options: PrecisionOptions | undefined): Schema<T> {
  const { bits = 16 } = checkOptions(options);
  const sphere = sphereCodec(size, bits, true);
  const taken = new Float64Array(size);
  return componentsCode(
    size,
    (writer, point) => {
      normalise(point);
      if (!(Math.abs(stash[0] * stash[0] - 1) <= TOLERANCE)) throw badNumber("value", "of length 1", stash[0]);
      sphere.put(writer, point);
    },
    (reader) => {
      sphere.take(reader, taken);
      return (size === 3 ? [taken[0], taken[1], taken[2]] : [taken[0], taken[1], taken[2], taken[3]]) as T;
    },
  );
}

/** A vector of length 1, in 3 + 2 × `bits`: 35 bits by default, with each component within 1/32767. */
export function unitVector(options?: PrecisionOptions): Schema<Vector3> {
  return unitCode(3, options);
}

/** A quaternion of length 1, with its sign, in 3 + 3 × `bits`: 51 bits by default. */
export function unitQuaternion(options?: PrecisionOptions): Schema<Quaternion> {
  return unitCode(4, options);
}

/** Any vector, as a `unitVector` and a length: 67 bits by default. The error is relative to the length. */
export function directionAndLength(options?: DirectionAndLengthOptions): Schema<Vector3> {
  const { bits = 16, lengthCode = float32 } = checkOptions(options);
  const sphere = sphereCodec(3, bits, true);
  const magnitude = adopt("lengthCode", lengthCode);
  const { min: minLength = 0, max: bound = 0 } = magnitude.scalar ?? {};
  let maxLength = bound || Number.MAX_VALUE;
  // A float would round a larger length to infinity.
  const isFloat = (float: Code<number>): boolean => magnitude.scalar?.fieldOf === adopt("float", float).scalar?.fieldOf;
  if (isFloat(float32)) maxLength = (2 - 2 ** -23) * 2 ** 127;
  if (isFloat(float16)) maxLength = 65504;
  const taken = new Float64Array(3);
  return componentsCode<Vector3>(
    3,
    (writer, point) => {
      normalise(point);
      // A length at either end of the range may be past it by a rounding error, also in a vector that was read.
      const inRange = Math.min(Math.max(stash[0], minLength), maxLength);
      if (Math.abs(inRange - stash[0]) <= inRange * 1e-12) stash[0] = inRange;
      if (stash[0] > maxLength) throw badNumber("value", `of length up to ${maxLength}`, stash[0]);
      sphere.put(writer, point);
      magnitude.putStashed(writer);
    },
    (reader) => {
      sphere.take(reader, taken);
      // The length's code may be the user's, and use this one.
      const direction: Vector3 = [taken[0], taken[1], taken[2]];
      const start = reader.bitPosition;
      const length = magnitude.take(reader);
      if (!(length >= 0 && length < Infinity)) {
        refuseValue(reader, reader.bitPosition - start, "of a finite length, 0 or more", length);
      }
      for (let index = 0; index < 3; index++) direction[index] *= length;
      return direction;
    },
  );
}

function checkRotation(matrix: Float64Array): void {
  for (let row = 0; row < 9; row += 3) {
    for (let other = row; other < 9; other += 3) {
      let dot = row === other ? -1 : 0;
      for (let column = 0; column < 3; column++) dot += matrix[row + column] * matrix[other + column];
      if (!(Math.abs(dot) <= TOLERANCE))
        throw new RangeError("value must be a rotation, got rows that are not orthonormal");
    }
  }
  let determinant = 0;
  for (let column = 0; column < 3; column++) {
    const next = (column + 1) % 3;
    const last = (column + 2) % 3;
    determinant += matrix[column] * (matrix[3 + next] * matrix[6 + last] - matrix[3 + last] * matrix[6 + next]);
  }
  if (determinant < 0) throw new RangeError("value must be a rotation, got a reflection");
}

/** Finds the quaternion from its largest component, as the others may be lost in rounding errors. */
function matrixToQuaternion(matrix: Float64Array, quaternion: Float64Array): void {
  const trace = matrix[0] + matrix[4] + matrix[8];
  let axis = matrix[4] > matrix[0] ? 1 : 0;
  if (matrix[8] > matrix[axis * 4]) axis = 2;
  const next = (axis + 1) % 3;
  const last = (axis + 2) % 3;
  // Each line is 4 × the component × the largest component.
  if (trace > matrix[axis * 4]) {
    quaternion[0] = matrix[7] - matrix[5];
    quaternion[1] = matrix[2] - matrix[6];
    quaternion[2] = matrix[3] - matrix[1];
    quaternion[3] = 1 + trace;
  } else {
    quaternion[axis] = 1 + 2 * matrix[axis * 4] - trace;
    quaternion[next] = matrix[next * 3 + axis] + matrix[axis * 3 + next];
    quaternion[last] = matrix[last * 3 + axis] + matrix[axis * 3 + last];
    quaternion[3] = matrix[last * 3 + next] - matrix[next * 3 + last];
  }
  normalise(quaternion);
}

function quaternionToMatrix([x, y, z, w]: Float64Array): Matrix3 {
  // biome-ignore format: a row on each line
  return [
    1 - 2 * (y * y + z * z), 2 * (x * y - z * w), 2 * (x * z + y * w),
    2 * (x * y + z * w), 1 - 2 * (x * x + z * z), 2 * (y * z - x * w),
    2 * (x * z - y * w), 2 * (y * z + x * w), 1 - 2 * (x * x + y * y),
  ];
}

/** A rotation matrix, stored as a quaternion in 2 + 3 × `bits`: 47 bits by default. */
export function rotationMatrix(options?: PrecisionOptions): Schema<Matrix3> {
  const { bits = 15 } = checkOptions(options);
  const sphere = sphereCodec(4, bits, false);
  const quaternion = new Float64Array(4);
  return componentsCode(
    9,
    (writer, matrix) => {
      checkRotation(matrix);
      matrixToQuaternion(matrix, quaternion);
      sphere.put(writer, quaternion);
    },
    (reader) => {
      sphere.take(reader, quaternion);
      return quaternionToMatrix(quaternion);
    },
  );
}
