// Reads a plan, which people type. Every complaint has the path of the value that it is about.
import { classOf, mustBe } from "../../bitio/arguments.js";

export function isRepeat(value: unknown): value is { repeat: unknown; of: unknown } {
  return typeof value === "object" && value !== null && "repeat" in value;
}

/** A value of a plan, or a place where one was left out. */
export class PlanValue {
  constructor(
    readonly value: unknown,
    private readonly key: string | number = "plan",
    private readonly parent?: PlanValue,
  ) {}

  get isGiven(): boolean {
    return this.value !== undefined;
  }

  get path(): string {
    const { key, parent } = this;
    if (!parent) return String(key);
    return typeof key === "number" || /^\d+$/.test(key) ? `${parent.path}[${key}]` : `${parent.path}.${key}`;
  }

  child(key: string | number): PlanValue {
    return new PlanValue((this.value as Record<string | number, unknown>)[key], key, this);
  }

  wrongType(allowed: string): TypeError {
    return new TypeError(mustBe(this.path, allowed, this.value));
  }

  outOfRange(allowed: string, found: unknown = this.value): RangeError {
    return new RangeError(mustBe(this.isGiven ? this.path : `${this.path}, as worked out,`, allowed, found));
  }

  /** The value, or `workedOut` if it is left out. Either must lie from `min` to `max`. */
  integer(min: number, max: number, workedOut?: number): number {
    let value = this.isGiven ? this.value : workedOut;
    if (typeof value === "string" && /^0x[\da-f]+$/i.test(value)) value = Number(value);
    if (Number.isInteger(value) && (value as number) >= min && (value as number) <= max) return value as number;
    const allowed = `an integer from ${min} to ${max}`;
    throw typeof value === "number" ? this.outOfRange(allowed, value) : this.wrongType(allowed);
  }

  /** A field of `width` bits. One of a single bit may be `true` or `false`. */
  unsigned(width: number, workedOut?: number | boolean): number {
    if (width === 1 && typeof this.value === "boolean") return Number(this.value);
    return this.integer(0, 2 ** Math.min(width, 53) - 1, workedOut === undefined ? undefined : Number(workedOut));
  }

  /** A field of two bits, by number or by the name that `names` has for it. */
  named<Name extends string>(names: readonly Name[], workedOut: Name): number {
    const value = this.isGiven ? this.value : workedOut;
    if (typeof value !== "string" || value.startsWith("0x")) return this.unsigned(2);
    if (names.includes(value as Name)) return names.indexOf(value as Name);
    throw this.outOfRange(`${names.map((name) => `"${name}"`).join(", ")} or a number`);
  }

  /** Padding of `width` bits. */
  padding(width: number): number {
    return this.value === "ones" ? 2 ** width - 1 : this.integer(0, 2 ** width - 1, 0);
  }

  /** Binary digits, in the order that they are read. */
  bits(): string {
    const { value = "" } = this;
    if (typeof value === "string" && !/[^01]/.test(value)) return value;
    throw this.wrongType('a string of bits, such as "0110"');
  }

  /** The members of an array of exactly `length`. */
  tuple(length: number, shape: string): PlanValue[] {
    const { value } = this;
    if (!Array.isArray(value) || value.length !== length) throw this.wrongType(shape);
    const members: PlanValue[] = [];
    for (let index = 0; index < length; index++) members.push(this.child(index));
    return members;
  }

  /** The items of a list, with its repeats written out. A list that is left out has none. */
  items(into: PlanValue[] = []): PlanValue[] {
    const { value = [] } = this;
    if (!Array.isArray(value)) throw this.wrongType("a list");
    for (let index = 0; index < value.length; index++) {
      const item = this.child(index);
      if (!isRepeat(item.value)) {
        into.push(item);
        continue;
      }
      const [times, body] = item.repeat();
      const items = times > 0 ? body.items() : [];
      for (let time = 0; time < times; time++) for (const each of items) into.push(each);
    }
    return into;
  }

  /** The two members of `{ repeat, of }`. */
  repeat(): [times: number, body: PlanValue] {
    return this.fields((fields: PlanFields<{ repeat: number; of: unknown }>) => {
      const body = fields.get("of");
      if (!body.isGiven) throw body.wrongType("a list");
      return [fields.get("repeat").unsigned(53), body];
    });
  }

  /** A number from `min` to `max` for each of up to `symbolCount` symbols. */
  bySymbol(symbolCount: number, min: number, max: number): number[] | undefined {
    if (!this.isGiven) return undefined;
    if (Array.isArray(this.value)) {
      const items = this.items();
      if (items.length > symbolCount) throw this.outOfRange(`a list of at most ${symbolCount} numbers`, items.length);
      return items.map((item) => item.integer(min, max));
    }
    if (classOf(this.value) !== "Object") throw this.wrongType("a list, or an object of numbers by symbol");
    const numbers: number[] = [];
    for (const key of Object.keys(this.value as object)) {
      if (key === "note") continue;
      if (!/^\d+$/.test(key) || Number(key) >= symbolCount)
        throw this.outOfRange(`for symbols 0 to ${symbolCount - 1}`, key);
      numbers[Number(key)] = this.child(key).integer(min, max);
    }
    return Array.from(numbers, (number) => number ?? 0);
  }

  /** Lets `read` take the members of an object, and refuses any that it did not ask for. One left out has none. */
  fields<Shape, Result = void>(read: (fields: PlanFields<Shape>) => Result): Result {
    if (this.isGiven && classOf(this.value) !== "Object") throw this.wrongType("an object");
    const object = this.isGiven ? this : new PlanValue({}, this.key, this.parent);
    const fields = new PlanFields<Shape>(object);
    const result = read(fields);
    const stray = Object.keys(object.value as object).find(
      (name) => !fields.asked.includes(name) && object.child(name).isGiven,
    );
    if (stray === undefined) return result;
    const known = [...new Set(fields.asked)].join(", ");
    throw new TypeError(`${this.path} has no place for ${JSON.stringify(stray.slice(0, 40))}; here it takes ${known}`);
  }
}

/** The members of one object of a plan. */
export class PlanFields<Shape> {
  readonly asked: string[] = ["note"];

  constructor(readonly object: PlanValue) {}

  get(name: keyof Shape & string): PlanValue {
    this.asked.push(name);
    return this.object.child(name);
  }

  /** Whether any of these is given. It does not count as asking for them. */
  has(...names: (keyof Shape & string)[]): boolean {
    return names.some((name) => (this.object.value as Shape)[name] !== undefined);
  }
}
