import { checkInteger, mustBe } from "../../bitio/arguments.js";
import { type Code, checkCode } from "../code.js";
import { MAX_VALUE, outOfRange } from "./codewords/codeword.js";
import { type KnownCode, leastOf, tightFormOf } from "./codewords/traits.js";

/** A one-to-one change of values. `toInner` takes `min` to `max`; `fromInner` may give anything for other input. */
interface Mapping {
  name: string;
  min: number;
  max: number;
  toInner(value: number): number;
  fromInner(inner: number): number;
  /** The same change over a code of bigints. */
  big?: { toInner(value: bigint): bigint; fromInner(inner: bigint): bigint };
}

/**
 * Makes an unsigned code signed: 0, −1, 1, −2, … take its codewords in turn, from the first. So `zigzag(rice(k))`
 * writes 0 as 0, and `zigzag(eliasGamma)` writes it as 1. The range is about ±2^52, as far as `code` goes.
 * Over a code of bigints from 0 it takes bigints, and has the whole of that code's range.
 *
 * @example
 * zigzag(leb128).write(writer, -2); // 03, as Protocol Buffers' sint64
 */
export function zigzag(code: Code<bigint>): Code<bigint>;
export function zigzag(code: Code): Code;
export function zigzag(unsigned: Code | Code<bigint>): Code | Code<bigint> {
  const code = unsigned as Code;
  const first = Math.max(0, leastOf(checkCode(code)));
  const last = MAX_VALUE - first;
  const signed = mapped(code, {
    name: "zigzag",
    min: -Math.ceil(last / 2),
    max: Math.floor(last / 2),
    toInner: (value) => first + (value < 0 ? -2 * value - 1 : 2 * value),
    fromInner(inner) {
      const rank = inner - first;
      if (rank < 0) return Number.NaN;
      return rank & 1 ? -(rank + 1) / 2 : rank / 2;
    },
    big: {
      toInner: (value) => (value < 0n ? ~(value << 1n) : value << 1n),
      fromInner: (inner) => (inner & 1n ? ~(inner >> 1n) : inner >> 1n),
    },
  });
  const tight = tightFormOf(code);
  if (tight?.firstSign === 0 && tight.offset === first) {
    signed.tight = { ...tight, owner: () => signed, offset: 0, firstSign: -1 };
  }
  return signed;
}

/**
 * Moves a code's range up by `n`: a value is written as `value − n`.
 *
 * @example
 * offset(unary, 1); // unary from 1
 * offset(eliasGamma, -1); // gamma from 0
 */
export function offset(code: Code, n: number): Code {
  checkInteger("n", n, -MAX_VALUE);
  const moved = mapped(checkCode(code), {
    name: "offset",
    min: Math.max(n, 0) - MAX_VALUE,
    max: Math.min(n, 0) + MAX_VALUE,
    toInner: (value) => value - n,
    fromInner: (inner) => inner + n,
  });
  moved.least = leastOf(code) + n;
  const tight = tightFormOf(code);
  if (tight) moved.tight = { ...tight, owner: () => moved, offset: tight.offset + n };
  return moved;
}

/** The inner code's complaint names a number that the caller never gave. */
function explained(error: unknown, name: string, value: unknown): unknown {
  if (!(error instanceof RangeError || (error instanceof TypeError && error.message.startsWith("value")))) return error;
  const message = `${mustBe("value", `one that the code takes after ${name}`, value)} (there, ${error.message})`;
  return new (error instanceof RangeError ? RangeError : TypeError)(message, { cause: error });
}

function mapped(code: Code, { name, min, max, toInner, fromInner, big }: Mapping): KnownCode {
  // Whether a bigint will do is for the inner code to say.
  const innerOf = (value: number): number =>
    typeof value === "bigint" && big ? (big.toInner(value) as never) : toInner(checkInteger("value", value, min, max));
  return {
    write(writer, value) {
      const inner = innerOf(value);
      try {
        code.write(writer, inner);
      } catch (error) {
        throw explained(error, name, value);
      }
    },
    read(reader) {
      const start = reader.position;
      const inner = code.read(reader);
      if (typeof inner === "bigint" && big) return big.fromInner(inner) as never;
      if (reader.exhausted) return 0;
      const value = fromInner(inner);
      if (value >= min && value <= max) return value;
      reader.position = start;
      throw outOfRange(reader, `after ${name} a value must be from ${min} to ${max}, but the codeword holds ${inner}`);
    },
    bitLength(value) {
      const inner = innerOf(value);
      try {
        return code.bitLength(inner);
      } catch (error) {
        throw explained(error, name, value);
      }
    },
  };
}
