// Lists of numbers, as programs print arrays and as source code spells them.
import { counted } from "../../inspect/words.js";
import { Complaint, quoted } from "./complaint.js";

const WRAPPINGS: readonly RegExp[] = [
  /\/\*.*?\*\/|\/\/.*|#.*/g, // comments
  /,\s*(?:buffer: |dtype=).*/g, // what Chrome and NumPy add after the last number
  /^[^=]*=(?=\s*(?:$|[[{(a-z]))/gi, // byte[] data =
  /"type":\s*"Buffer"|"(?:data|\d+)":/g, // the keys in the JSON of a Buffer or a Uint8Array
  /\(byte\)|\[Uint8Array\]|\bnew\s|\b(?:Buffer|\w+Array)\(\d+\)/g,
  /(?<![\w.])[a-z][\w.]*!?\s*(?=[[{(])/gi, // Uint8Array.of(, byte[, vec![
];
const TOKEN = /[^\s,;[\]{}()<>"'`‘’“”\p{Cf}]+/gu;
const NUMBER = /^(-?)(\d{1,3}|0x[\da-f]{1,2})$/i;
const STATED_LENGTH = /\b(?:Buffer|\w+Array)\((\d+)\)(?=\s*\[)/g;

function tokensOf(line: string): string[] {
  return WRAPPINGS.reduce((rest, wrapping) => rest.replace(wrapping, " "), line).match(TOKEN) ?? [];
}

/** Whether the text is a list of numbers, most of them at least, with no hex digits but those after `0x`. */
export function looksLikeDecimal(lines: readonly string[]): boolean {
  const tokens = lines.flatMap(tokensOf);
  const others = tokens.filter((token) => !/^-?(\d{1,5}(\.\d+)?|0x[\da-f]+)$/i.test(token));
  const isList = tokens.length > 1 || lines.some((line) => line.includes("["));
  return isList && others.length * 4 <= tokens.length && !others.some((token) => /^[\da-f]+$|^\d.$/i.test(token));
}

function byteOf(token: string, lineNumber: number): number {
  const [, minus, digits] = NUMBER.exec(token) ?? [];
  const value = minus ? -Number(digits) : Number(digits);
  if (value >= -128 && value <= 255) return value;
  throw new Complaint(`${quoted(token)} is not a byte: a number from 0 to 255, or from -128 if signed`, lineNumber);
}

/** Signed bytes, as Java prints them, may be among the numbers, and so may hex after `0x`. */
export function parseDecimal(lines: readonly string[]): Uint8Array {
  const bytes = Uint8Array.from(lines.flatMap((line, index) => tokensOf(line).map((each) => byteOf(each, index + 1))));
  const lengths = [...lines.join("\n").matchAll(STATED_LENGTH)];
  const stated = lengths.reduce((sum, [, length]) => sum + Number(length), 0);
  if (lengths.length > 0 && stated !== bytes.length) {
    throw new Complaint(`the array has ${counted(stated, "byte")} by its own count, but lists ${bytes.length}`);
  }
  return bytes;
}
