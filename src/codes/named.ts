import { mustBe } from "../bitio/arguments.js";
import type { BitReader } from "../bitio/readers/reader.js";
import type { BitWriter } from "../bitio/writers/writer.js";
import { type Code, checkCode } from "./code.js";
import { type KnownCode, tightFormOf } from "./integer/codewords/traits.js";
import { namings, within } from "./paths.js";

function badName(name: unknown): TypeError {
  return new TypeError(mustBe("name", "a string", name));
}

/**
 * The same code, under a name in inspections and in errors.
 *
 * @example
 * const width = named("width", expGolomb());
 * width.write(writer, -1); // RangeError: width must be an integer from 0 to …
 */
export function named<C extends Code<unknown>>(name: string, code: C): Pick<C, keyof Code> {
  if (typeof name !== "string") throw badName(name);
  checkCode(code);
  // An engine sees through a constant function, where it would look up a method of all the codes that have names.
  const read = code.read.bind(code);
  const write = code.write.bind(code);
  const result: KnownCode = {
    ...traitsOf(code, () => result),
    write(writer: BitWriter, value: number): void {
      try {
        write(writer, value);
      } catch (error) {
        throw within(error, name);
      }
    },
    read(reader: BitReader): number {
      try {
        return (
          reader.watcher === undefined ? read(reader) : reader.watcher.list(reader, name, "code", read)
        ) as number;
      } catch (error) {
        throw within(error, name);
      }
    },
    bitLength(value: number): number {
      try {
        return code.bitLength(value);
      } catch (error) {
        throw within(error, name);
      }
    },
  };
  namings.set(result, { name, code });
  return result as Code<unknown>;
}

/** What `zigzag` and the bulk functions know of `code` holds for its named form too. */
function traitsOf(code: Code<unknown>, owner: () => Code): Omit<KnownCode, keyof Code> {
  const tight = tightFormOf(code);
  return { least: (code as KnownCode).least, tight: tight && { ...tight, owner } };
}

/**
 * Gives `read(reader)`. What that reads goes under `name` in inspections, and so do its errors.
 *
 * @example
 * const width = labelled(reader, "width", () => reader.readBits(14) + 1);
 * const header = labelled(reader, "header", readHeader);
 */
export function labelled<R extends BitReader, T>(reader: R, name: string, read: (reader: R) => T): T {
  if (typeof name !== "string") throw badName(name);
  try {
    return reader.watcher === undefined ? read(reader) : reader.watcher.list(reader, name, "stretch", read);
  } catch (error) {
    throw within(error, name);
  }
}
