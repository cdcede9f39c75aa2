import { Failure } from "./failure.js";

/** Besides white space: the punctuation of lists and string literals, and invisible marks that come with a paste. */
const TOKEN = /[^\s,;:_+[\]{}()<>"'`‘’“”\p{Cf}-]+/gu;
const PREFIX = /0x|\\x|\$|%/i;
const HEX_DIGITS = /^[0-9a-f]+$/i;

/** What programs print or declare around bytes: `<Buffer 1f 8b>`, `b'\x1f'`, `char data[] = {`, comments. */
const WRAPPINGS = /\/\*.*?\*\/|\/\/.*|#.*|^.*_len = \d+;|^[^=/#]*=(?=\s*(?:$|b?[[{("']))|<Buffer\b|\bb(?=["']\\x)|\\$/g;

/** A line of `hexdump -C` or `od -tx1`: an offset, the bytes, and perhaps their text between marks. */
const DUMP_LINE = /^\s*([0-9a-f]{4,16})((?:\s+[0-9a-f]{2})*)\s*(?:[|>].*)?$/i;
/** A line of `xxd`. Only two spaces set its text off, and text such as `cafe` must not be taken for bytes. */
const XXD_LINE = /^\s*([0-9a-f]{4,16}):\s*((?: (?:[0-9a-f]{2})+)+)(?: {2}.*|\s*)$/i;

function wrong(lineNumber: number, complaint: string): Failure {
  return new Failure(`--hex, line ${lineNumber}: ${complaint}`);
}

/** The digits of a dump, or `undefined` if the text is not one. The offsets must count the bytes before them. */
function dumpDigits(lines: readonly string[]): string | undefined {
  if (!/^\s*(0{4,16}:\s|0{6,16}\s+[0-9a-f]{2}\b)/i.test(lines.find((line) => line.trim()) ?? "")) return undefined;
  let digits = "";
  for (const [index, line] of lines.entries()) {
    if (line.trim() === "") continue;
    if (line.trim() === "*") throw wrong(index + 1, "the dump leaves out repeated lines; make it again with -v");
    const [, offset = "", bytes = ""] = XXD_LINE.exec(line) ?? DUMP_LINE.exec(line) ?? [];
    const count = digits.length / 2;
    if (![16, 8, 10].some((radix) => Number.parseInt(offset, radix) === count)) {
      throw wrong(index + 1, `this looks like a dump, but the line is not the offset of byte ${count} and then bytes`);
    }
    digits += bytes.replace(/\s/g, "");
  }
  return digits;
}

function tokenDigits(token: string, lineNumber: number): string {
  const hasPrefix = token.search(PREFIX) === 0;
  const pieces = hasPrefix ? token.split(PREFIX).slice(1) : [token.replace(/(?<=^[0-9a-f]{2})h$/i, "")];
  const shown = JSON.stringify(token.length > 24 ? `${token.slice(0, 24)}…` : token);
  return pieces
    .map((piece) => {
      if (!HEX_DIGITS.test(piece)) {
        const stray = /[^0-9a-f]/iu.exec(piece)?.[0];
        throw wrong(lineNumber, stray ? `"${stray}" in ${shown} is not a hex digit` : `${shown} has no digits`);
      }
      if (hasPrefix && piece.length === 1) return `0${piece}`;
      if (piece.length % 2 === 0) return piece;
      throw wrong(lineNumber, `${shown} has an odd number of digits; write two for each byte`);
    })
    .join("");
}

function refuseLookAlikes(lines: readonly string[]): void {
  for (const [index, line] of lines.entries()) {
    if (/^0{7} [0-9a-f]{4}\b/i.test(line)) {
      throw wrong(index + 1, "this is a dump of 16-bit words, whose bytes are swapped; use xxd or hexdump -C");
    }
    const negative = /(?:^|[\s,[{(])(-(?:0x)?[0-9a-f]+)\s*[,\]})]/i.exec(line);
    if (negative) throw wrong(index + 1, `${negative[1]} is negative; write each byte as two hex digits`);
  }
}

/** Reads bytes as people paste them. What could be read in two ways is refused. */
export function parseHex(text: string): Uint8Array {
  const lines = text.split(/\r\n|[\r\n]/);
  refuseLookAlikes(lines);
  let digits = dumpDigits(lines);
  if (digits === undefined) {
    digits = "";
    for (const [index, line] of lines.entries()) {
      for (const token of line.replace(WRAPPINGS, " ").match(TOKEN) ?? []) digits += tokenDigits(token, index + 1);
    }
  }
  if (digits === "") throw new Failure('--hex has no bytes; write them as in --hex "1f 8b 08"');
  return new Uint8Array(Buffer.from(digits, "hex"));
}

/** Text from a pipe or a redirected file, which on Windows may be UTF-16. */
export function decodeText(bytes: Uint8Array): string {
  const isLittleEndian = (bytes[0] === 0xff && bytes[1] === 0xfe) || bytes[1] === 0;
  const isBigEndian = (bytes[0] === 0xfe && bytes[1] === 0xff) || bytes[0] === 0;
  return new TextDecoder(isLittleEndian ? "utf-16le" : isBigEndian ? "utf-16be" : "utf-8").decode(bytes);
}
