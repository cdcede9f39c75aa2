/** Bytes as any function takes them: a `Uint8Array` or `Buffer`, another view, or an `ArrayBuffer`. */
export type ByteSource = ArrayBufferView | ArrayBufferLike;

/** Any typed array of integers up to 32 bits wide. */
export type IntegerArray =
  Uint8Array | Uint8ClampedArray | Uint16Array | Uint32Array | Int8Array | Int16Array | Int32Array;

/** What `writeArray` and `readArray` take: any typed array of integers, or a plain array of unsigned ones. */
export type FieldArray = IntegerArray | BigUint64Array | BigInt64Array | number[];

/** An object's built-in class. Unlike `instanceof`, this holds across realms. */
export function classOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** The one wording for a caller's mistake: the argument's name, what is allowed, and what it was. */
export function mustBe(name: string, allowed: string, value: unknown): string {
  let shown: string;
  if (typeof value === "string") shown = JSON.stringify(value.slice(0, 40));
  else if (typeof value === "bigint") shown = `${value}n`;
  else if (Object(value) !== value) shown = String(value);
  else shown = (value as object).constructor?.name || classOf(value);
  return `${name} must be ${allowed}, got ${shown}`;
}

/** The error for a number outside `allowed`: a `RangeError`, or a `TypeError` if it is no number at all. */
export function badNumber(name: string, allowed: string, value: unknown): Error {
  return new (typeof value === "number" ? RangeError : TypeError)(mustBe(name, allowed, value));
}

/** Returns `value` if it is an integer from `min` to `max`. */
export function checkInteger(name: string, value: number, min: number, max: number = 2 ** 53 - 1): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw badNumber(name, `an integer from ${min} to ${max}`, value);
}

/** `checkInteger` for a limit, which `Infinity` lifts. */
export function checkLimit(name: string, limit: number, min: number = 0): number {
  return limit === Infinity ? limit : checkInteger(name, limit, min);
}

export function checkFunction(name: string, value: unknown): void {
  if (typeof value !== "function") throw new TypeError(mustBe(name, "a function", value));
}

/** Returns `value` if it is one of `choices`. */
export function checkChoice<T>(name: string, value: T, choices: readonly T[]): T {
  if (choices.includes(value)) return value;
  const message = mustBe(name, `one of ${choices.map((choice) => JSON.stringify(choice)).join(", ")}`, value);
  throw new (typeof value === typeof choices[0] ? RangeError : TypeError)(message);
}

/** Returns `value` if it is `true` or `false`. */
export function checkBoolean(name: string, value: boolean): boolean {
  if (typeof value === "boolean") return value;
  throw new TypeError(mustBe(name, "true or false", value));
}

/** Returns `options`, or `{}` for none. Catches `deflate(data, 9)`, which would otherwise be ignored. */
export function checkOptions<T extends object>(options: T | undefined): Partial<T> {
  if (options === undefined) return {};
  if (classOf(options) === "Object") return options;
  throw new TypeError(mustBe("options", "an object", options));
}

/** The same memory as a plain `Uint8Array`: hot loops see one shape, and `slice` copies as a `Buffer`'s does not. */
export function toBytes(name: string, source: ByteSource): Uint8Array {
  if (ArrayBuffer.isView(source)) {
    if (source.constructor === Uint8Array) return source as Uint8Array;
    return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  }
  if (classOf(source).endsWith("ArrayBuffer")) return new Uint8Array(source);
  throw new TypeError(mustBe(name, "a Uint8Array, another view or an ArrayBuffer", source));
}

/** A `DataView` of exactly these bytes. */
export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** A `DataView` from these bytes to the end of their buffer. It follows a buffer that is resized. */
export function viewFrom(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset);
}
