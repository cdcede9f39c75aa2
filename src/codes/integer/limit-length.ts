import { checkInteger } from "../../bitio/arguments.js";
import type { BitReader } from "../../bitio/readers/reader.js";
import { type Code, checkCode } from "../code.js";
import { tooLongToRead, tooLongToWrite } from "./codewords/codeword.js";
import { type KnownCode, leastOf } from "./codewords/traits.js";

/**
 * Refuses codewords of more than `maxBits` bits: with a `RangeError` before anything is written, and with a
 * `DecodeError` as soon as reading passes the limit.
 *
 * @example
 * limitLength(expGolomb(), 63); // H.264's ue(v), which ends at 2^32 − 2
 */
export function limitLength<T>(code: Code<T>, maxBits: number): Code<T> {
  checkCode(code);
  checkInteger("maxBits", maxBits, 0);
  const bitLength = (value: T): number => {
    const length = code.bitLength(value);
    if (length > maxBits) throw tooLongToWrite(value, length, maxBits);
    return length;
  };
  const limited: Code<T> & Pick<KnownCode, "least"> = {
    write(writer, value) {
      bitLength(value);
      code.write(writer, value);
    },
    read: (reader) => readWithin(reader, code, maxBits),
    bitLength,
    least: leastOf(code),
  };
  return limited;
}

function readWithin<T>(reader: BitReader, code: Code<T>, maxBits: number): T {
  const { position: start, fence: outerFence } = reader;
  const fence = start + maxBits;
  // An outer limit that comes first is the one to report.
  if (reader.exhausted || fence > outerFence) return code.read(reader);
  setFence(reader, fence);
  try {
    const value = code.read(reader);
    if (!passedFence(reader, start, maxBits) && reader.position <= fence) return value;
  } catch (error) {
    if (!passedFence(reader, start, maxBits)) throw error;
  } finally {
    setFence(reader, outerFence);
  }
  reader.position = start;
  reader.setExhausted(false);
  throw tooLongToRead(maxBits, reader.bitOffset);
}

function setFence(reader: BitReader, fence: number): void {
  reader.fence = fence;
  reader.metFence = false;
  reader.setExhausted(reader.exhausted);
}

/** Where the input ends before the limit, the fault is that it is cut. */
function passedFence(reader: BitReader, start: number, maxBits: number): boolean {
  return reader.metFence && reader.has(start + maxBits - reader.position);
}
