import { Failure } from "../failure.js";
import { looksLikeBase64, parseBase64 } from "./base64.js";
import { Complaint } from "./complaint.js";
import { looksLikeDecimal, parseDecimal } from "./decimal.js";
import { parseHex } from "./hex.js";
import { looksLikePython, parsePython } from "./python.js";

/** The options that take pasted bytes. */
export const NOTATIONS = ["hex", "decimal", "base64"] as const;

export type Notation = (typeof NOTATIONS)[number];

export interface Paste {
  bytes: Uint8Array;
  /** Which reading was taken, if it is not the only one or not the one that the option names. */
  note?: string;
}

/** Node's `... 50 more bytes`, and the ellipsis of a browser's console or of NumPy. */
const ELISION = /\.\.\. ?\d+ more|,\s*(?:…|\.\.\.)\s*[,\]]/;

const MARKDOWN_FENCE = /^```[a-z]*(?=\r?\n)|^```$/gm;

function attempt(parse: (lines: readonly string[]) => Uint8Array, lines: readonly string[]): Uint8Array | Complaint {
  try {
    return parse(lines);
  } catch (error) {
    if (error instanceof Complaint) return error;
    throw error;
  }
}

/** Python prints the results of `hexlify` and `b64encode` as bytes too. */
function readPython(lines: readonly string[]): Paste {
  const bytes = parsePython(lines);
  const content = Buffer.from(bytes).toString("latin1");
  const isSpeltOut = !lines.some((line) => line.includes("\\x"));
  if (isSpeltOut && /^(?:[\da-f]{2})+$/i.test(content)) {
    return { bytes: parseHex([content]), note: "the text in the literal was read as hex" };
  }
  if (isSpeltOut && /^[\w+/=\n-]+$/.test(content) && looksLikeBase64([content])) {
    return { bytes: parseBase64([content]), note: "the text in the literal was read as base64" };
  }
  return { bytes };
}

function readBase64(lines: readonly string[]): Paste {
  return { bytes: parseBase64(lines), note: "the text was read as base64" };
}

/** Hex wherever the text can be hex, and else whichever notation it is in. */
function readAny(lines: readonly string[]): Paste {
  if (looksLikePython(lines)) return readPython(lines);
  // To the hex reader, a line that ends in base64's padding is the declaration before the bytes.
  const isPadded = /=["'`’”,;]*$/.test(lines.join("").trimEnd().slice(-8));
  if (isPadded && looksLikeBase64(lines)) return readBase64(lines);
  const asHex = attempt(parseHex, lines);
  const asDecimal = looksLikeDecimal(lines) ? attempt(parseDecimal, lines) : undefined;
  if (asHex instanceof Uint8Array) {
    if (!(asDecimal instanceof Uint8Array) || Buffer.compare(asHex, asDecimal) === 0) return { bytes: asHex };
    return { bytes: asHex, note: "the numbers were read as hex; --decimal reads them as decimal" };
  }
  const elided = lines.findIndex((line) => ELISION.test(line));
  if (elided >= 0) {
    throw new Complaint("the tool that printed this left bytes out; print all of them, as hex or base64", elided + 1);
  }
  if (asDecimal instanceof Complaint) throw asDecimal;
  if (asDecimal) return { bytes: asDecimal, note: "the numbers were read as decimal; hex takes two digits a byte" };
  if (looksLikeBase64(lines)) return readBase64(lines);
  throw asHex;
}

/** Reads bytes as people paste them. `--hex` takes every notation, and the other options only their own. */
export function parsePaste(text: string, option: Notation): Paste {
  const lines = text
    .replace(/^\ufeff/, "")
    .replace(MARKDOWN_FENCE, "")
    .split(/\r\n|[\r\n]/);
  try {
    const paste =
      option === "hex" ? readAny(lines) : { bytes: (option === "decimal" ? parseDecimal : parseBase64)(lines) };
    if (paste.bytes.length > 0) return paste;
  } catch (error) {
    if (!(error instanceof Complaint)) throw error;
    throw new Failure(`--${option}${error.lineNumber ? `, line ${error.lineNumber}` : ""}: ${error.message}`);
  }
  throw new Failure(`--${option} has no bytes; write them as in --hex "1f 8b 08"`);
}
