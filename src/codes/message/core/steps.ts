import type { BitReader } from "../../../bitio/readers/reader.js";
import type { BitWriter } from "../../../bitio/writers/writer.js";
import type { Key } from "../../paths.js";
import {
  type Accessors,
  type Container,
  claimAccessors,
  type FieldOf,
  fields,
  leftovers,
  RUN_LENGTH,
  sharedAccessors,
  type Take,
} from "./members.js";
import type { MessageCode } from "./message-code.js";
import { MAX_PACKED_WIDTH, packFields } from "./pack-fields.js";
import { putField, stash } from "./wide-fields.js";

export type Member = [key: Key, code: MessageCode<unknown>];

/** Moves some members of a struct or a tuple, when nobody inspects. */
export interface Step {
  put(writer: BitWriter, container: Container): void;
  take(reader: BitReader, container: Container): void;
}

/** How many uses make a run busy. */
const BUSY = 100;

/** For a scalar that is no single field: the number itself, or NaN for anything else. */
const asNumber: FieldOf = (value) => (typeof value === "number" ? value : Number.NaN);

/** Neighbouring scalars. */
class Run implements Step {
  declare readonly codes: MessageCode<unknown>[];
  readonly keys: Key[] = [];
  readonly fieldsOf: FieldOf[] = [];
  readonly takes: Take[] = [];
  /** Empty unless every member is a field that can be packed. */
  readonly widths: number[] = [];
  accessors: Accessors = sharedAccessors();
  usesUntilBusy = BUSY;

  constructor(members: readonly Member[]) {
    this.codes = members.map(([, code]) => code);
    for (const [key] of members) this.keys.push(key);
    for (let index = 0; index < RUN_LENGTH; index++) this.fieldsOf.push(this.codes[index]?.scalar?.fieldOf ?? asNumber);
    const isPacked = this.codes.every(({ scalar }) => scalar?.fieldOf && scalar.width <= MAX_PACKED_WIDTH);
    for (const { bare, scalar } of this.codes) {
      this.takes.push(bare.take);
      if (isPacked && scalar) this.widths.push(scalar.width);
    }
  }

  put(writer: BitWriter, container: Container): void {
    if (this.usesUntilBusy > 0) this.countUse();
    this.accessors.load(container, this.keys, this.fieldsOf);
    if (this.widths.length === 0 || !packFields(writer, this.widths)) this.putEach(writer);
  }

  putEach(writer: BitWriter): void {
    let index = 0;
    try {
      for (; index < this.codes.length; index++) {
        const code = this.codes[index].bare;
        stash[0] = fields[index];
        // The member's own `put` takes what is no number, or words the error.
        if (Number.isNaN(stash[0])) code.put(writer, leftovers[index]);
        else if (code.scalar?.fieldOf) putField(writer, code.scalar.width);
        else code.putStashed(writer);
      }
    } catch (error) {
      leftovers.fill(undefined);
      throw this.codes[index].faultAt(error, this.keys[index]);
    }
  }

  take(reader: BitReader, container: Container): void {
    if (this.usesUntilBusy > 0) this.countUse();
    try {
      this.accessors.fill(reader, container, this.keys, this.takes);
    } catch (error) {
      throw this.faultIn(container, error);
    }
  }

  /** The error of the first member that `container` lacks. */
  faultIn(container: Container, error: unknown): unknown {
    const index = this.keys.findIndex((key) => !Object.hasOwn(container, key));
    return this.codes[index].faultAt(error, this.keys[index]);
  }

  countUse(): void {
    if (--this.usesUntilBusy === 0) this.accessors = claimAccessors(this.keys);
  }
}

/** Any other member. */
class Single implements Step {
  readonly key: Key;
  readonly code: MessageCode<unknown>;
  readonly takeValue: Take;

  constructor([key, code]: Member) {
    this.key = key;
    this.code = code;
    this.takeValue = code.bare.take;
  }

  put(writer: BitWriter, container: Container): void {
    try {
      this.code.bare.put(writer, container[this.key]);
    } catch (error) {
      throw this.code.faultAt(error, this.key);
    }
  }

  take(reader: BitReader, container: Container): void {
    try {
      container[this.key] = this.takeValue(reader);
    } catch (error) {
      throw this.code.faultAt(error, this.key);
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
