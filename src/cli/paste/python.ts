// Python's bytes literals, in which a printable character stands for itself: b'x\x9cK'.
import { Complaint, quoted } from "./complaint.js";

/** What may come before the first literal: a name, `bytearray(`, or the bracket that `pprint` adds. */
const OPENING = /^\s*(?:\w+\s*=\s*)?(?:bytearray|bytes)?\(?\s*(?=b["'])/;
const LITERAL = /b(?:'([^'\\]*(?:\\.[^'\\]*)*)'|"([^"\\]*(?:\\.[^"\\]*)*)")/g;
const CHARACTER = /\\x[\da-fA-F]{2}|\\[0-3][0-7]{2}|\\[0-7]{1,2}|\\?./gu;
const ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };

export function looksLikePython(lines: readonly string[]): boolean {
  return OPENING.test(lines.join("\n"));
}

function byteOf(character: string, lineNumber: number): number {
  if (/^[ -~]$|^\\["'\\]$/.test(character)) return character.charCodeAt(character.length - 1);
  if (/^\\x../.test(character)) return Number.parseInt(character.slice(2), 16);
  if (/^\\[0-7]/.test(character)) return Number.parseInt(character.slice(1), 8);
  const escaped = character[0] === "\\" ? ESCAPES[character[1]] : undefined;
  if (escaped === undefined) throw new Complaint(`${quoted(character)} is no byte of a Python literal`, lineNumber);
  return escaped;
}

/** Literals that follow one another are joined, as Python joins them. */
export function parsePython(lines: readonly string[]): Uint8Array {
  const bytes: number[] = [];
  const text = lines.join("\n").replace(OPENING, (opening) => opening.replace(/.+/g, ""));
  for (const [index, line] of text.split("\n").entries()) {
    const stray = /[^\s+)\\]+/.exec(line.replace(LITERAL, " "))?.[0];
    if (stray) throw new Complaint(`${quoted(stray)} is not inside a whole b'…'`, index + 1);
    for (const [, single, double] of line.matchAll(LITERAL)) {
      for (const character of (single ?? double).match(CHARACTER) ?? []) bytes.push(byteOf(character, index + 1));
    }
  }
  return Uint8Array.from(bytes);
}
