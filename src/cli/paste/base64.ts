// RFC 4648, in either alphabet, with or without padding.
import { Complaint } from "./complaint.js";

/** The start of a data URL, the first and last lines of PEM, and Python's `b` before a quote. */
const WRAPPINGS = /^\s*["']?data:[^,\s]*;base64,|^-----[A-Z\d ]+-----$|^\s*b(?=["'])/g;
/** Line ends that are spelt out, as in JSON; quotes, and what joins or ends them; invisible marks. */
const FILLING = /\\[nr]|(?:["'`‘’“”]\s*\+\s*(?=["'`‘’“”]|$))|[\s"'`‘’“”\\,;\p{Cf}]/gu;

const digitsOf = (line: string): string => line.replace(WRAPPINGS, "").replace(FILLING, "");

/** Whether the text is base64 rather than mistyped hex, which base64's alphabet would also allow. */
export function looksLikeBase64(lines: readonly string[]): boolean {
  if (lines.some((line) => /\w[ ,]+\w|\\x|^\W*0x/i.test(line.replace(WRAPPINGS, "")))) return false;
  const digits = lines.map(digitsOf).join("");
  if (!/^[\w+/=-]{4,}$/.test(digits)) return false;
  const hasBothCases = /[a-z]/.test(digits) && /[A-Z]/.test(digits);
  return digits.endsWith("=") || (hasBothCases && digits.replace(/[\da-f_-]/gi, "").length >= 3);
}

/** Pieces that each end in their padding may follow one another. */
export function parseBase64(lines: readonly string[]): Uint8Array {
  const digits = lines.map((line, index) => {
    const own = digitsOf(line);
    const stray = /[^\w+/=-]/u.exec(own)?.[0];
    if (stray) throw new Complaint(`"${stray}" is not a base64 digit`, index + 1);
    return own;
  });
  const pieces = digits.join("").split(/=+/);
  if (pieces.some((piece) => piece.length % 4 === 1)) {
    throw new Complaint("the base64 ends in the middle of a byte, so a digit is missing or spare");
  }
  return new Uint8Array(Buffer.concat(pieces.map((piece) => Buffer.from(piece, "base64"))));
}
