import { classOf, mustBe } from "../../bitio/arguments.js";
import type { BitReader } from "../../bitio/readers/reader.js";
import type { Code } from "../code.js";
import { within } from "../paths.js";
import { takeMember } from "./core/listing.js";
import type { Container } from "./core/members.js";
import { adopt, type Change, type Infer, MessageCode, type Schema } from "./core/message-code.js";
import { type Member, stepsOf } from "./core/steps.js";
import { putDeltas, takeMemberDelta } from "./delta.js";

/** The object that a `struct` of these fields writes and reads. A field that may be `undefined` may be left out. */
export type StructValue<Fields> = {
  -readonly [K in keyof Fields as undefined extends Infer<Fields[K]> ? never : K]: Infer<Fields[K]>;
} & {
  -readonly [K in keyof Fields as undefined extends Infer<Fields[K]> ? K : never]?: Infer<Fields[K]>;
} extends infer Both
  ? { [K in keyof Both]: Both[K] }
  : never;

/** What tells a struct from a tuple. */
interface Shape {
  allowed: string;
  fits(value: unknown): boolean;
  create(): Container;
}

function membersCode(members: readonly Member[], { allowed, fits, create }: Shape): MessageCode<Container> {
  const steps = stepsOf(members);
  const keys = members.map(([key]) => key);
  const codes = members.map(([, code]) => code);

  function check(value: unknown): void {
    if (fits(value)) return;
    if (!isList(value)) throw new TypeError(mustBe("value", allowed, value));
    throw new RangeError(`value must be ${allowed}, got an array of ${value.length}`);
  }

  /** A new container, of what `memberAt` gives for each index. */
  function build(memberAt: (index: number) => unknown): Container {
    const result = create();
    let index = 0;
    try {
      for (; index < keys.length; index++) result[keys[index]] = memberAt(index);
    } catch (error) {
      throw within(error, keys[index]);
    }
    return result;
  }

  function takeListed(reader: BitReader): Container {
    return build((index) => takeMember(reader, keys[index], codes[index].take));
  }

  function change(value: Container, baseline: Container): Change | undefined {
    check(value);
    let changes: (Change | undefined)[] | undefined;
    let index = 0;
    try {
      for (; index < keys.length; index++) {
        const found = codes[index].change(value[keys[index]], baseline[keys[index]]);
        if (!found) continue;
        changes ??= new Array(keys.length);
        changes[index] = found;
      }
    } catch (error) {
      throw within(error, keys[index]);
    }
    return changes && ((writer) => putDeltas(writer, changes, keys.length, keys));
  }

  return new MessageCode<Container>({
    put(writer, value) {
      check(value);
      for (let index = 0; index < steps.length; index++) steps[index].put(writer, value);
    },
    take(reader) {
      if (reader.watcher !== undefined) return takeListed(reader);
      const result = create();
      for (let index = 0; index < steps.length; index++) steps[index].take(reader, result);
      return result;
    },
    copy: (baseline) => build((index) => codes[index].copy(baseline[keys[index]])),
    change,
    takeChange: (reader, baseline) =>
      build((index) => takeMemberDelta(reader, keys[index], codes[index], baseline[keys[index]])),
  });
}

/** Whether `value` is an array or a typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** The named codes of a struct or a union, in the order they were written. */
export function namedCodes(name: string, codes: Record<string, Code<unknown>>): [string, MessageCode<unknown>][] {
  if (classOf(codes) !== "Object") throw new TypeError(mustBe(name, "an object of codes", codes));
  const prototype = Object.getPrototypeOf(codes);
  // In a literal, `__proto__: code` makes the code the prototype and is no key.
  const keys = typeof prototype?.write === "function" ? ["__proto__"] : Object.keys(codes);
  return keys.map((key) => {
    // JavaScript moves keys that are integers to the front, which would silently change the layout.
    if (key === "__proto__" || /^(0|[1-9]\d*)$/.test(key)) {
      throw new RangeError(mustBe(`a name in ${name}`, "neither an integer nor __proto__", key));
    }
    return [key, adopt(`${name}.${key}`, codes[key])];
  });
}

/**
 * An object whose fields are written in the order given, with nothing between them. Other properties are ignored.
 *
 * @example
 * const player = struct({ id: uint(10), alive: bool, health: ranged(0, 100) });
 */
export function struct<Fields extends Record<string, Code<unknown>>>(fields: Fields): Schema<StructValue<Fields>> {
  // Plain objects, but V8 sizes those of a constructor to fit, where `{}` would grow again and again.
  function Plain(): void {}
  Plain.prototype = Object.prototype;
  return membersCode(namedCodes("fields", fields), {
    allowed: "an object",
    fits: (value) => typeof value === "object" && value !== null,
    create: () => new (Plain as unknown as new () => Container)(),
  }) as Code<unknown> as Schema<StructValue<Fields>>;
}

/**
 * An array with a code for each position: a vector, a matrix as a tuple of rows, bounds as a pair of vectors.
 *
 * @example
 * const position = tuple(float32, float32, float32);
 */
export function tuple<Codes extends Code<unknown>[]>(...codes: Codes): Schema<{ [K in keyof Codes]: Infer<Codes[K]> }> {
  const entries = codes.map((code, index): Member => [index, adopt(`codes[${index}]`, code)]);
  return membersCode(entries, {
    allowed: `an array of ${codes.length}`,
    fits: (value) => isList(value) && value.length === codes.length,
    create: () => [] as unknown as Container,
  }) as Code<unknown> as Schema<{ [K in keyof Codes]: Infer<Codes[K]> }>;
}
