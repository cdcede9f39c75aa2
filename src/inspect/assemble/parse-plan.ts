// A plan's text. JSON.parse seldom says where a fault is, lets a name that comes twice pass, and would build a plan of
// any size, so the text is checked first.
import type { Plan } from "./assemble.js";
import { PlanSize } from "./limits.js";

/** What may come next, in words. */
const NEXT = {
  value: "a value",
  item: 'a value or "]"',
  name: "a name in double quotes",
  member: 'a name in double quotes or "}"',
  colon: '":"',
  separator: '"," or the closing bracket',
  end: "the end",
};

function faultAt(text: string, at: number, fault: string): SyntaxError {
  let line = 1;
  let lineStart = 0;
  for (const { index, 0: lineEnd } of text.slice(0, at).matchAll(/\r\n?|\n/g)) {
    line++;
    lineStart = index + lineEnd.length;
  }
  return new SyntaxError(`line ${line}, column ${at - lineStart + 1}: ${fault}`);
}

/** Where the string that starts at `start` ends. */
function stringEnd(text: string, start: number, special: RegExp): number {
  special.lastIndex = start + 1;
  for (;;) {
    const { index = text.length, 0: found = "" } = special.exec(text) ?? ({} as Partial<RegExpExecArray>);
    if (found === '"') return index + 1;
    if (found === "\ufffd")
      throw faultAt(text, index, "the text is not UTF-8; save it as that, or give the bytes as numbers");
    if (found === "\\") throw faultAt(text, index, "this is no escape of JSON's, which writes a byte as a number");
    if (found.length < 2)
      throw faultAt(text, index, "the string has no closing quote before this control character or end");
  }
}

/** @throws SyntaxError with the line and column, or a `RangeError` for too many values. */
export function parsePlan(text: string): Plan {
  const token = /[ \t\r\n]*(-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null|[^ \t\r\n]|$)/y;
  const special = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})|["\\\ufffd]|[^ -\uffff]/g;
  /** For each open bracket: an object's names so far, or nothing for a list. */
  const open: (Set<string> | undefined)[] = [];
  const size = new PlanSize();
  let next: keyof typeof NEXT = "value";
  for (;;) {
    const found = (token.exec(text) as RegExpExecArray)[1];
    const at = token.lastIndex - found.length;
    const names = open.at(-1);
    const wantsValue: boolean = next === "value" || next === "item";
    if (found === '"') token.lastIndex = stringEnd(text, at, special);

    if (next === "end" && found === "") return JSON.parse(text);
    if (found === '"' && (next === "name" || next === "member")) {
      const name = text.slice(at, token.lastIndex);
      if (names?.has(name)) throw faultAt(text, at, `${name.slice(0, 40)} is given twice`);
      names?.add(name);
      next = "colon";
    } else if (found === ":" && next === "colon") {
      next = "value";
    } else if (found === "," && next === "separator") {
      next = names ? "name" : "value";
    } else if (found === (names ? "}" : "]") && (next === "separator" || next === "item" || next === "member")) {
      open.pop();
      next = open.length > 0 ? "separator" : "end";
    } else if (wantsValue && (found === "{" || found === "[")) {
      size.add(0, 1, open.length);
      open.push(found === "{" ? new Set() : undefined);
      next = found === "{" ? "member" : "item";
    } else if (wantsValue && (found.length > 1 || found === '"' || (found >= "0" && found <= "9"))) {
      size.add(0);
      next = open.length > 0 ? "separator" : "end";
    } else {
      const shown = found === "" ? "the end" : JSON.stringify(text.slice(at, at + 12).split(/[\r\n]/)[0]);
      throw faultAt(text, at, `a plan is JSON, which has ${NEXT[next]} here, not ${shown}`);
    }
  }
}
