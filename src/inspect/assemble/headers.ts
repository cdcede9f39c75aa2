// Named fields of fixed widths. The formats' own writers refuse what breaks a rule, so a plan's are written here.
import type { Trace } from "../../bitio/trace.js";
import type { LsbWriter } from "../../bitio/writers/lsb-writer.js";
import type { PlanFields } from "./plan-reader.js";

/** Writes a field as it is given, or else as it is worked out, and returns its value. */
export function writeField<Shape>(
  writer: LsbWriter,
  fields: PlanFields<Shape>,
  name: keyof Shape & string,
  width: number,
  workedOut: number | boolean,
): number {
  const value = fields.get(name).unsigned(width, workedOut);
  writer.writeBits(value, width);
  return value;
}

/** Keeps the fields that one of the formats' grammars reads. */
export class FieldLog implements Trace {
  readonly fields: { name: string; bitOffset: number; bitLength: number; value: number }[] = [];

  field(name: string, bitOffset: number, bitLength: number, value?: number | string): void {
    this.fields.push({ name, bitOffset, bitLength, value: Number(value) });
  }

  open(): void {}
  close(): void {}
  warn(): void {}

  find(name: string): FieldLog["fields"][number] | undefined {
    return this.fields.find((field) => field.name === name);
  }

  /** The value of a field, unless it is absent or what a plan without it would get. */
  unless(name: string, workedOut?: number): number | undefined {
    const value = this.find(name)?.value;
    return value === workedOut ? undefined : value;
  }
}
