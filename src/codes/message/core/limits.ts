// What a message's input does not bound by its size: elements of no bits, and depth.
import { DecodeError } from "../../../bitio/errors.js";

/** How many more elements than bits the arrays of one message may have. */
export const MAX_EMPTY_ELEMENTS = 4_194_304;

/** V8 ends the process when an array grows much past this. */
export const MAX_ELEMENTS = 100_000_000;

/** Arrays and recursive codes repeat their content, so all that are inside one of them share one allowance. */
let isInRepeater = false;
let emptyElements = 0;

/** Returns what `leaveRepeater` takes. */
export function enterRepeater(): boolean {
  const wasInside = isInRepeater;
  if (!wasInside) emptyElements = 0;
  isInRepeater = true;
  return wasInside;
}

export function leaveRepeater(wasInside: boolean): void {
  isInRepeater = wasInside;
}

/** Whether `count` more elements of no bits stay within `limit`. */
export function allowsEmpty(count: number, limit: number): boolean {
  return emptyElements + count <= limit;
}

/** Counts `count` more of them, and says whether they stay within `limit`. */
export function countEmpty(count: number, limit: number): boolean {
  emptyElements += count;
  return emptyElements <= limit;
}

export function tooManyEmpty(limit: number): string {
  return `value must bring a message to at most ${limit} elements of no bits (maxEmptyElements)`;
}

/** The streams that hold a compressed field's content. Depth goes on counting in them, as it does in no other stream. */
export const contentStreams: WeakSet<object> = /* @__PURE__ */ new WeakSet();

/** For a description that nests through codes of the user's own, or deeper than the stack allows. */
export function stackExhausted(cause: unknown, bitOffset: number): DecodeError {
  const error = new DecodeError("depth-limit", "value is nested deeper than the call stack allows", bitOffset);
  return Object.assign(error, { cause });
}
