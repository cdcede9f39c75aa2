// What the page shows of one of our formats beyond its fields. That takes another pass over the input.
import { AnyDecoder } from "../../detect/any-decoder.js";
import { walkFields } from "../../inspect.js";
import type { Inspection } from "../../report.js";
import { feed } from "../../verify.js";
import type { DecodingOptions } from "../../walker.js";
import type { CostedText } from "./data.js";

const MAX_TEXT_LENGTH = 2 ** 17;

export interface Output {
  length: number;
  /** The first bytes. */
  head: Uint8Array;
  costs: Omit<CostedText, "base64">;
  /** Of the whole input, whatever the inspection lists. */
  bitsByCategory: ReadonlyMap<string, number>;
}

/** Gives nothing for a user's format, or if `options` lack what the input needs, such as its dictionary. */
export function outputOf({ format, ok }: Inspection, bytes: Uint8Array, options: DecodingOptions): Output | undefined {
  if (format === "unknown") return undefined;
  const decoding = { ...options, allowTrailing: options.allowTrailing || ok };
  const decoder = new AnyDecoder(format, decoding);
  const head = new Uint8Array(MAX_TEXT_LENGTH);
  let length = 0;
  const verdict = feed(decoder, bytes, () => {
    for (let piece = decoder.pull(); piece; piece = decoder.pull()) {
      if (length < head.length) head.set(piece.subarray(0, head.length - length), length);
      length += piece.length;
    }
  });
  if (ok && !verdict.ok) return undefined;

  const textLength = Math.min(length, MAX_TEXT_LENGTH);
  const costs: Output["costs"] = { byteCount: [], bitCount: [], bitOffset: [] };
  let costedLength = 0;
  const tree = walkFields(bytes, verdict, decoding, {
    symbols: true,
    maxFields: 0,
    costedLength: textLength,
    onOutput(byteCount: number, bitCount: number, bitOffset: number): void {
      if (costedLength >= textLength || byteCount === 0) return;
      costedLength += byteCount;
      costs.byteCount.push(byteCount);
      costs.bitCount.push(bitCount);
      costs.bitOffset.push(bitOffset);
    },
  });
  return tree && { length, head: head.subarray(0, textLength), costs, bitsByCategory: tree.bitsByCategory };
}
