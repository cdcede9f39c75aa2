import { classOf } from "../../bitio/arguments.js";

/** Structural equality, with `Object.is` at the leaves. A missing property equals an `undefined` one. */
export function sameValue(left: unknown, right: unknown): boolean {
  if (Object.is(left, right)) return true;
  if (!isObject(left) || !isObject(right) || classOf(left) !== classOf(right)) return false;
  if (left instanceof Date) return Object.is(Number(left), Number(right));
  if (Symbol.iterator in left && Symbol.iterator in right) {
    const lefts = [...(left as Iterable<unknown>)];
    const rights = [...(right as Iterable<unknown>)];
    return lefts.length === rights.length && lefts.every((item, index) => sameValue(item, rights[index]));
  }
  if (left instanceof ArrayBuffer) return sameValue(new Uint8Array(left), new Uint8Array(right as ArrayBuffer));
  return Object.keys({ ...left, ...right }).every((key) => sameValue(Reflect.get(left, key), Reflect.get(right, key)));
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}
