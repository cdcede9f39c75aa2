import { checkBoolean, checkChoice, checkLimit, checkOptions, toBytes } from "../bitio/arguments.js";
import type { Format, VerifyOptions } from "./report.js";
import type { DecodingOptions } from "./walker.js";

export const FORMATS: readonly Format[] = ["deflate", "zlib", "gzip", "zstd", "jpeg2000"];

const LIMITS = [
  "maxOutputLength",
  "maxWindowSize",
  "maxPrecincts",
  "maxCodeBlocks",
  "maxPackets",
  "maxSegments",
] as const;

function checkOptionalLimit(name: string, limit: number | undefined): number | undefined {
  return limit === undefined ? limit : checkLimit(name, limit);
}

export function checkMaxFields(maxFields: number = 1_000_000): number {
  return checkLimit("maxFields", maxFields, 1);
}

/** Checks the options before the format is known, so that a mistake is reported whatever the input is. */
export function checkVerifyOptions(options: VerifyOptions | undefined): [Format | undefined, DecodingOptions] {
  const given = checkOptions(options);
  const { format, dictionary, allowTrailing = false } = given;
  return [
    format === undefined ? undefined : checkChoice("format", format, FORMATS),
    {
      dictionary: dictionary === undefined ? undefined : toBytes("dictionary", dictionary),
      allowTrailing: checkBoolean("allowTrailing", allowTrailing),
      ...Object.fromEntries(LIMITS.map((name) => [name, checkOptionalLimit(name, given[name])])),
    },
  ];
}
