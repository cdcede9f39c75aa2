import { classOf } from "../../bitio/arguments.js";

/** How many members of a list or an object are shown. */
const FEW = 8;

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** Whether `value` is put together from fields that are worth a row each. */
export function isComposite(value: unknown): boolean {
  return value === undefined || (typeof value === "object" && value !== null && !ArrayBuffer.isView(value));
}

function firstFew<T>(items: ArrayLike<T>, show: (item: T) => string, separator: string): string {
  const shown = Array.from({ length: Math.min(items.length, FEW) }, (_, index) => show(items[index]));
  return [...shown, ...(items.length > FEW ? ["…"] : [])].join(separator);
}

/** It runs none of the value's getters or methods. */
function inWords(value: unknown, depth: number): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 40));
  if (Object(value) !== value) return String(value);
  if (value instanceof Uint8Array) return firstFew(value, (byte) => byte.toString(16).padStart(2, "0"), " ");
  if (value instanceof Date) return Date.prototype.toJSON.call(value) ?? "Invalid Date";
  if (depth === 0) return "…";
  const member = (key: string | number): string =>
    inWords(Object.getOwnPropertyDescriptor(value, key)?.value, depth - 1);
  if (isList(value)) {
    const indexes = Array.from({ length: Math.min(value.length, FEW + 1) }, (_, index) => index);
    return `[${firstFew(indexes, member, ", ")}]`;
  }
  if (Object.getPrototypeOf(value) !== Object.prototype) return classOf(value);
  return `{ ${firstFew(Object.keys(value as object), (key) => `${key}: ${member(key)}`, ", ")} }`;
}

/** A decoded value as a field holds it: a finite number, or text. */
export function fieldValue(value: unknown): number | string | undefined {
  if (value === undefined || typeof value === "string" || Number.isFinite(value)) return value as number | string;
  // An instance of the user's class, or a reader, has no short form.
  const text = inWords(value, 2);
  return text === "Object" ? undefined : text;
}
