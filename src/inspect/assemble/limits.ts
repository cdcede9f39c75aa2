// A plan is held in memory, at some 25 bytes a value, so both directions keep to the same limits.
import { sizeInWords } from "../render/sizes.js";
import { grouped } from "../words.js";
import { PART_LISTS } from "./plan.js";
import { isRepeat } from "./plan-reader.js";

export const MAX_STREAM_LENGTH = 8388608;
export const MAX_CONTENT_LENGTH = 134217728;
const MAX_VALUES = 16777216;
/** Each of these may need tables, which take far longer than a token. */
const MAX_PARTS = 262144;
/** It also stops at a plan that holds itself. */
const MAX_DEPTH = 32;

export class PastLimit extends RangeError {}

export function checkStreamLength(length: number): void {
  if (length > MAX_STREAM_LENGTH)
    throw new PastLimit(`a plan's stream may have at most ${sizeInWords(MAX_STREAM_LENGTH)}`);
}

export function checkContentLength(length: number): number {
  if (length <= MAX_CONTENT_LENGTH) return length;
  throw new PastLimit(contentLimitInWords());
}

export function contentLimitInWords(): string {
  return `a plan's content may have at most ${sizeInWords(MAX_CONTENT_LENGTH)}`;
}

/** Counts a plan as if its repeats were written out, without doing so. */
export class PlanSize {
  private values = 0;
  private parts = 0;
  private characters = 0;

  /** Adds a block, member or frame, which must not hold any that were added before. */
  addPart<Part>(part: Part): Part {
    this.add(part, 1, 0, true);
    return part;
  }

  /** Throws if `values` more would be too many. */
  foresee(values: number): void {
    if (this.values + values > MAX_VALUES) throw new PastLimit(`a plan may have at most ${grouped(MAX_VALUES)} values`);
  }

  add(value: unknown, times: number = 1, depth: number = 0, isPart: boolean = false): void {
    if (depth > MAX_DEPTH) throw new PastLimit(`a plan may be at most ${MAX_DEPTH} levels deep`);
    this.values += times;
    this.foresee(0);
    // Hexadecimal takes two characters a byte, and spaces may stand between those.
    if (typeof value === "string" || ArrayBuffer.isView(value)) {
      this.characters += times * (typeof value === "string" ? value.length : value.byteLength);
      checkContentLength(this.characters / 3);
      return;
    }
    if (typeof value !== "object" || value === null) return;
    if (Array.isArray(value)) {
      for (const item of value) this.add(item, times, depth + 1, isPart);
    } else if (isRepeat(value)) {
      // A count that is none is the reader's to name.
      const count = Math.max(1, typeof value.repeat === "object" ? 1 : Number(value.repeat) || 1);
      const items: unknown[] = Array.isArray(value.of) && value.of.length > 0 ? value.of : [value.of];
      for (const item of items) this.add(item, times * count, depth + 1, isPart);
    } else {
      if (isPart) this.parts += times;
      if (this.parts > MAX_PARTS)
        throw new PastLimit(`a plan may have at most ${grouped(MAX_PARTS)} blocks, members and frames`);
      for (const name in value) this.add(Reflect.get(value, name), times, depth + 1, PART_LISTS.includes(name));
    }
  }
}
