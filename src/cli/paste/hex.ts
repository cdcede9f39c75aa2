// Hex digits, bare or as programs and dump tools print them.
import { Complaint, quoted } from "./complaint.js";

/** Besides white space: the punctuation of lists and string literals, and invisible marks that come with a paste. */
const TOKEN = /[^\s,;:_+[\]{}()<>"'`‘’“”\p{Cf}-]+/gu;
const PREFIX = /0x|\\x|\$|%/i;
const HEX_DIGITS = /^[0-9a-f]+$/i;

/** What programs print or declare around bytes: `<Buffer 1f 8b>`, `b'\x1f'`, `char data[] = {`, comments. */
const WRAPPINGS =
  /\/\*.*?\*\/|\/\/.*|#.*|^.*_len = \d+;|^[^=/#]*=(?=\s*(?:$|b?[[{("']))|<Buffer\b|\(byte\)(?= ?0x)|\bb(?=["']\\x)|\\$/g;

/** A line of `hexdump -C` or `od -tx1`: an offset, the bytes, and perhaps their text between marks. */
const DUMP_LINE = /^\s*([0-9a-f]{4,16})((?:\s+[0-9a-f]{2})*)\s*(?:[|>].*)?$/i;
/** A line of `xxd`. Only two spaces set its text off, and text such as `cafe` must not be taken for bytes. */
const XXD_LINE = /^\s*([0-9a-f]{4,16}):\s*((?: (?:[0-9a-f]{2})+)+)(?: {2}.*|\s*)$/i;

/** The digits of a dump, or `undefined` if the text is not one. The offsets must count the bytes before them. */
function dumpDigits(lines: readonly string[]): string | undefined {
  if (!/^\s*(0{4,16}:\s|0{6,16}\s+[0-9a-f]{2}\b)/i.test(lines.find((line) => line.trim()) ?? "")) return undefined;
  let digits = "";
  for (const [index, line] of lines.entries()) {
    if (line.trim() === "") continue;
    if (line.trim() === "*")
      throw new Complaint("the dump leaves out repeated lines; make it again with -v", index + 1);
    const [, offset = "", bytes = ""] = XXD_LINE.exec(line) ?? DUMP_LINE.exec(line) ?? [];
    const count = digits.length / 2;
    if (![16, 8, 10].some((radix) => Number.parseInt(offset, radix) === count)) {
      throw new Complaint(
        `this looks like a dump, but the line is not the offset of byte ${count} and then bytes`,
        index + 1,
      );
    }
    digits += bytes.replace(/\s/g, "");
  }
  return digits;
}

function tokenDigits(token: string, lineNumber: number): string {
  const hasPrefix = token.search(PREFIX) === 0;
  const pieces = hasPrefix ? token.split(PREFIX).slice(1) : [token.replace(/(?<=^[0-9a-f]{2})h$/i, "")];
  const shown = quoted(token);
  return pieces
    .map((piece) => {
      if (!HEX_DIGITS.test(piece)) {
        const stray = /[^0-9a-f]/iu.exec(piece)?.[0];
        throw new Complaint(stray ? `"${stray}" in ${shown} is not a hex digit` : `${shown} has no digits`, lineNumber);
      }
      if (hasPrefix && piece.length === 1) return `0${piece}`;
      if (piece.length % 2 === 0) return piece;
      throw new Complaint(`${shown} has an odd number of digits; write two for each byte`, lineNumber);
    })
    .join("");
}

function refuseLookAlikes(lines: readonly string[]): void {
  for (const [index, line] of lines.entries()) {
    if (/^0{7} [0-9a-f]{4}\b/i.test(line)) {
      throw new Complaint("this is a dump of 16-bit words, whose bytes are swapped; use xxd or hexdump -C", index + 1);
    }
    const negative = /(?:^|[\s,[{(])(-(?:0x)?[0-9a-f]+)\s*[,\]})]/i.exec(line);
    if (negative) throw new Complaint(`${negative[1]} is negative; write each byte as two hex digits`, index + 1);
  }
}

/** Two digits make a byte, or one after a prefix such as `0x`. */
export function parseHex(lines: readonly string[]): Uint8Array {
  refuseLookAlikes(lines);
  let digits = dumpDigits(lines);
  if (digits === undefined) {
    digits = "";
    for (const [index, line] of lines.entries()) {
      for (const token of line.replace(WRAPPINGS, " ").match(TOKEN) ?? []) digits += tokenDigits(token, index + 1);
    }
  }
  return new Uint8Array(Buffer.from(digits, "hex"));
}
