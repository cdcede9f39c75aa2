import type { BitReader } from "../../bitio/reader.js";
import type { BitWriter } from "../../bitio/writer.js";
import { within } from "./faults.js";
import {
  type Accessors,
  type Container,
  claimAccessors,
  type Key,
  RUN_LENGTH,
  sharedAccessors,
  type Take,
} from "./members.js";
import type { MessageCode } from "./message-code.js";
import { isQuick, putQuickly, QuickScalar } from "./quick-run.js";
import { putScalars, type Scalar } from "./scalar.js";

export type Member = [key: Key, code: MessageCode<unknown>];

/** Moves some members of a struct or a tuple. */
export interface Step {
  put(writer: BitWriter, container: Container): void;
  take(reader: BitReader, container: Container): void;
}

/** How many uses make a run busy. */
const BUSY = 100;

/** Neighbouring scalars. */
class Run implements Step {
  declare readonly keys: Key[];
  declare readonly scalars: Scalar[];
  /** Empty unless all the scalars have a quick form. */
  declare readonly quick: QuickScalar[];
  declare readonly takes: Take[];
  declare accessors: Accessors;
  usesUntilBusy = BUSY;

  constructor(members: readonly Member[]) {
    this.keys = Array.from({ length: RUN_LENGTH }, (_, index) => members[Math.min(index, members.length - 1)][0]);
    this.scalars = members.flatMap(([, code]) => code.scalars);
    this.quick = this.scalars.every(isQuick) ? this.scalars.flatMap((scalar) => new QuickScalar(scalar)) : [];
    this.takes = members.map(([, code]) => code.take);
    this.accessors = sharedAccessors();
  }

  put(writer: BitWriter, container: Container): void {
    if (this.usesUntilBusy > 0) this.countUse();
    this.accessors.load(container, this.keys);
    if (!putQuickly(writer, this.quick)) putScalars(writer, this.scalars, this.keys);
  }

  take(reader: BitReader, container: Container): void {
    if (this.usesUntilBusy > 0) this.countUse();
    try {
      this.accessors.fill(reader, container, this.keys, this.takes);
    } catch (error) {
      throw within(error, this.keys.find((key) => !Object.hasOwn(container, key)) as Key);
    }
  }

  countUse(): void {
    if (--this.usesUntilBusy === 0) this.accessors = claimAccessors(this.keys);
  }
}

/** Any other member. */
class Single implements Step {
  readonly key: Key;
  readonly code: MessageCode<unknown>;

  constructor([key, code]: Member) {
    this.key = key;
    this.code = code;
  }

  put(writer: BitWriter, container: Container): void {
    try {
      this.code.put(writer, container[this.key]);
    } catch (error) {
      throw within(error, this.key);
    }
  }

  take(reader: BitReader, container: Container): void {
    try {
      container[this.key] = this.code.take(reader);
    } catch (error) {
      throw within(error, this.key);
    }
  }
}

export function stepsOf(members: readonly Member[]): Step[] {
  const steps: Step[] = [];
  for (let start = 0; start < members.length; ) {
    let end = start;
    while (end < start + RUN_LENGTH && members[end]?.[1].scalar) end++;
    steps.push(end > start ? new Run(members.slice(start, end)) : new Single(members[start]));
    start = Math.max(end, start + 1);
  }
  return steps;
}
