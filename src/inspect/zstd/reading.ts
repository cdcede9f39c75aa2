// Small tools for reading zstd's fields once more, slowly, to report them.
import { DecodeError } from "../../bitio/errors.js";
import { fetchLowFirst } from "../../bitio/readers/lsb-reader.js";
import type { Trace } from "../../bitio/trace.js";
import { backwardBitLength } from "../../codes/entropy/closing-bit.js";
import { buildFseDecodingTable } from "../../codes/entropy/fse/spread.js";
import type { Distribution } from "../../codes/entropy/models/distribution.js";
import { type FieldReader, fieldsIn } from "../../formats/zstd/syntax/fields.js";
import { counted } from "../words.js";

/** The result of `read`, or `undefined` if the input is at fault. */
export function unlessFaulty<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof DecodeError) return undefined;
    throw error;
  }
}

/** Runs a grammar where `fields` stands, with what it reads sent to `field`, and moves `fields` past it. */
export function traced<T>(fields: FieldReader, field: Trace["field"], grammar: (fields: FieldReader) => T): T {
  const ignore = (): void => {};
  const inner = fieldsIn(fields.bytes, fields.position, fields.end, {
    field,
    open: ignore,
    close: ignore,
    warn: ignore,
  });
  const result = grammar(inner);
  fields.position = inner.position;
  return result;
}

/** Reports the next `count` bytes as one leaf, and returns the index of the first. */
export function reportBytes(fields: FieldReader, trace: Trace, name: string, count: number): number {
  const start = fields.skip(name, count * 8);
  trace.field(name, start * 8, count * 8, undefined, counted(count, "byte"));
  return start;
}

/** A backward stream that knows where in the whole input it stands. */
export class BackwardCursor {
  /** The bit above the next field. */
  position: number;
  readonly floor: number;

  /** Reports the closing bit of the stream in `bytes[start, end)`, and the padding above it. */
  constructor(
    private readonly bytes: Uint8Array,
    start: number,
    end: number,
    private readonly trace: Trace,
  ) {
    if (end > start && bytes[end - 1] === 0) trace.field("padding", end * 8 - 8, 8, 0, "there is no closing bit");
    this.floor = start * 8;
    this.position = this.floor + backwardBitLength("the stream", bytes, start, end);
    const padding = end * 8 - this.position - 1;
    if (padding > 0) trace.field("padding", this.position + 1, padding, 0);
    trace.field("closing bit", this.position, 1, 1);
  }

  get bitsLeft(): number {
    return this.position - this.floor;
  }

  /** The next `width` bits, up to 31, with zeros for any that are not there. */
  peek(width: number): number {
    const present = Math.min(width, this.bitsLeft);
    const low = Math.min(present, 16);
    const start = this.position - present;
    const value =
      fetchLowFirst(this.bytes, start, low) | (fetchLowFirst(this.bytes, start + low, present - low) << low);
    return value << (width - present);
  }

  /** Takes `width` bits, which must be there. */
  read(width: number): number {
    const value = this.peek(width);
    this.position -= width;
    return value;
  }

  /** Reports all that is left, if anything, as one leaf. */
  reportRest(name: string, meaning?: string): void {
    if (this.bitsLeft > 0) this.trace.field(name, this.floor, this.bitsLeft, undefined, meaning);
    this.position = this.floor;
  }
}

/** One state of an FSE decoder. */
export class FseState {
  state = 0;
  private readonly table: Int32Array;
  private entry: number;

  constructor(distribution: Distribution) {
    this.table = new Int32Array(1 << distribution.accuracyLog);
    buildFseDecodingTable(this.table, 0, distribution);
    // The initial state is read as an update is, with a baseline of 0.
    this.entry = distribution.accuracyLog;
  }

  get symbol(): number {
    return (this.entry >> 5) & 0xfff;
  }

  /** How many bits the next `update` takes. */
  get width(): number {
    return this.entry & 31;
  }

  update(stream: BackwardCursor): void {
    this.state = (this.entry >> 17) + stream.read(this.width);
    this.entry = this.table[this.state];
  }
}
