import { DecodeError } from "bitloom";
import { expect } from "vitest";
import { FieldTree } from "../../src/inspect/field-tree.js";
import { WarningList } from "../../src/inspect/warnings.js";

/** Every field and group, parents first. */
export const allFields = (fields) => fields.flatMap((field) => [field, ...allFields(field.children ?? [])]);

export const leavesOf = (fields) => allFields(fields).filter((field) => !field.children);

/** The leaves cover every bit exactly once, and every group holds its children. */
export function expectExactCover(fields, byteLength) {
  const faults = [];
  let covered = 0;
  for (const { name, bitOffset, bitLength } of leavesOf(fields).sort((a, b) => a.bitOffset - b.bitOffset)) {
    if (!Number.isInteger(bitOffset) || !Number.isInteger(bitLength) || bitLength < 0) {
      faults.push(`${name} has offset ${bitOffset} and length ${bitLength}`);
    }
    if (bitLength === 0) continue;
    if (bitOffset !== covered)
      faults.push(`${name} starts at bit ${bitOffset}, but the leaf before ends at ${covered}`);
    covered = bitOffset + bitLength;
  }
  if (covered !== byteLength * 8) faults.push(`the leaves end at bit ${covered}, but the input at ${byteLength * 8}`);
  for (const group of allFields(fields)) {
    for (const { name, bitOffset, bitLength } of group.children ?? []) {
      if (bitOffset < group.bitOffset || bitOffset + bitLength > group.bitOffset + group.bitLength) {
        faults.push(`${name} at bit ${bitOffset} lies outside ${group.name}`);
      }
    }
  }
  expect(faults.slice(0, 5)).toEqual([]);
}

function decodeErrorOf(action) {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof DecodeError) return error;
    throw error;
  }
}

/** Runs a walker's `walk` alone. */
export function walkWith(walker, bytes, { depth = "headers", maxFields = 2 ** 30, ...options } = {}) {
  const tree = new FieldTree(walker, { symbols: depth === "symbols", maxFields });
  const error = decodeErrorOf(() => walker.walk(bytes, tree, options));
  return { fields: tree.finish(), error, outputLength: tree.outputLength, bitsByCategory: tree.bitsByCategory };
}

/** Runs a walker's `decoder` alone, on input cut into chunks. */
export function decodeWith(walker, bytes, { chunkLength = 2 ** 30, ...options } = {}) {
  const warnings = new WarningList();
  let outputLength = 0;
  const error = decodeErrorOf(() => {
    const decoder = walker.decoder(options, warnings);
    const drain = () => {
      for (let piece = decoder.pull(); piece; piece = decoder.pull()) outputLength += piece.length;
    };
    for (let at = 0; at < bytes.length; at += chunkLength) {
      decoder.push(bytes.subarray(at, at + chunkLength));
      drain();
    }
    decoder.end();
    drain();
  });
  return { error, outputLength, warnings: warnings.problems() };
}

/**
 * The whole contract, for any input, good or bad: at both depths `walk` ends as the decoder does, and of a valid
 * input it covers every bit and accounts for all the output. Returns the decoder's result.
 */
export function expectWalkerAgrees(walker, bytes, options = {}) {
  const decoded = decodeWith(walker, bytes, options);
  const summary = (error) => error && { code: error.code, message: error.message, bitOffset: error.bitOffset };
  for (const depth of ["headers", "symbols"]) {
    const walked = walkWith(walker, bytes, { ...options, depth });
    if (["checksum-mismatch", "output-limit"].includes(decoded.error?.code)) continue;
    expect(summary(walked.error)).toEqual(summary(decoded.error));
    if (decoded.error) continue;
    expectExactCover(walked.fields, bytes.length);
    expect(walked.outputLength).toBe(decoded.outputLength);
  }
  return decoded;
}
