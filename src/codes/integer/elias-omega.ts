import { checkInteger } from "../../bitio/arguments.js";
import type { BitReader } from "../../bitio/readers/reader.js";
import { powerOfTwo } from "../../bitio/widths.js";
import type { BitWriter } from "../../bitio/writers/writer.js";
import type { Code } from "../code.js";
import { beginCodeword, floorLog2, MAX_LOG, putField, readWhole } from "./codewords/codeword.js";
import type { KnownCode } from "./codewords/traits.js";

/**
 * Elias omega, for 1 to 2^53 − 1: groups and then a 0. A group is a 1 and then its other bits as one field; it says
 * how wide that field is in the next group, and the last group is n.
 * From Elias, "Universal codeword sets and representations of the integers", 1975.
 *
 * @example
 * eliasOmega.write(writer, 100); // 1011011001000 on an MSB stream
 */
export const eliasOmega: Code = {
  write(writer, value) {
    if (!beginCodeword(writer, omegaLength(value))) return;
    putGroups(writer, value);
    putField(writer, 0, 1);
    writer.commit();
  },
  read: (reader) => readWhole(reader, "Elias omega", readOmega, undefined),
  bitLength: omegaLength,
  least: 1,
} satisfies KnownCode as Code;

function omegaLength(value: number): number {
  let length = 1;
  for (let group = checkInteger("value", value, 1); group > 1; group = floorLog2(group)) length += floorLog2(group) + 1;
  return length;
}

function putGroups(writer: BitWriter, group: number): void {
  if (group === 1) return;
  const log = floorLog2(group);
  putGroups(writer, log);
  putField(writer, 1, 1);
  putField(writer, group - powerOfTwo(log), log);
}

function readOmega(reader: BitReader): number {
  let group = 1;
  while (reader.readBit() === 1) {
    if (group > MAX_LOG) return Infinity;
    group = powerOfTwo(group) + reader.readBits(group);
  }
  return group;
}
