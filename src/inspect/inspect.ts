import { type ByteSource, checkChoice, checkOptions, toBytes } from "../bitio/arguments.js";
import { DecodeError } from "../bitio/errors.js";
import { FieldTree, fieldLimitWarning, type TreeOptions } from "./field-tree.js";
import { checkMaxFields, checkVerifyOptions } from "./options.js";
import type { Inspection, InspectOptions, Verdict } from "./report.js";
import { verify } from "./verify.js";
import type { DecodingOptions } from "./walker.js";
import { WALKERS } from "./walkers.js";

/** Walks an input that the decoder has judged. There is no tree if the format is unknown. */
export function walkFields(
  bytes: Uint8Array,
  { format, ok, problems }: Verdict,
  decoding: DecodingOptions,
  options: TreeOptions,
): FieldTree | undefined {
  if (format === "unknown") return undefined;
  const tree = new FieldTree(WALKERS[format], { ...options, faultOffset: ok ? undefined : problems[0].bitOffset });
  try {
    WALKERS[format].walk(bytes, tree, decoding);
  } catch (error) {
    // The verdict has the fault already. One that the decoder did not find is a defect, and must not stay hidden.
    if (ok || !(error instanceof DecodeError)) throw error;
    if (error.code === "truncated") tree.addUnread(bytes.length * 8);
  }
  return tree;
}

/**
 * Explains every bit of a stream, as a tree of fields. It never throws at bad data: the fields then reach up to the
 * fault, and `problems` says what it is.
 *
 * @example
 * const { fields, problems } = inspect(bytes, { depth: "symbols" });
 * for (const { name, bitOffset, value } of fields[0].children ?? []) console.log(name, bitOffset, value);
 */
export function inspect(bytes: ByteSource, options?: InspectOptions): Inspection {
  const input = toBytes("bytes", bytes);
  const { depth = "headers" } = checkOptions(options);
  const symbols = checkChoice("depth", depth, ["headers", "symbols"]) === "symbols";
  const maxFields = checkMaxFields(options?.maxFields);

  const verdict = verify(input, options);
  const tree = walkFields(input, verdict, checkVerifyOptions(options)[1], { symbols, maxFields });
  const { format, ok, problems } = verdict;
  if (tree?.cutOffset !== undefined) problems.push(fieldLimitWarning(maxFields, tree.cutOffset));
  return { format, ok, fields: tree?.finish() ?? [], problems };
}
