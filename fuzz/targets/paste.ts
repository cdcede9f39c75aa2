import assert from "node:assert/strict";
import { inspect } from "node:util";
import { Failure } from "../../src/cli/failure.js";
import { NOTATIONS, type Notation, type Paste, parsePaste } from "../../src/cli/paste/notations.js";
import type { FuzzTarget } from "../target.js";

function pythonLiteral(bytes: Buffer): string {
  const spell = (byte: number): string =>
    /[ -&(-[\]-~]/.test(String.fromCharCode(byte))
      ? String.fromCharCode(byte)
      : `\\x${Buffer.of(byte).toString("hex")}`;
  return `b'${Array.from(bytes, spell).join("")}'`;
}

/** How tools print bytes, with the option that is sure to read each. */
const PRINTERS: readonly (readonly [Notation, (bytes: Buffer) => string])[] = [
  ["hex", (bytes) => bytes.toString("hex")],
  ["hex", (bytes) => `char data[] = { ${Array.from(bytes, (byte) => `0x${byte.toString(16)}`).join(", ")} };`],
  ["hex", (bytes) => inspect(new Uint8Array(bytes), { maxArrayLength: null })],
  ["hex", pythonLiteral],
  ["decimal", (bytes) => JSON.stringify(bytes)],
  ["decimal", (bytes) => `[${Int8Array.from(bytes).join(", ")}]`],
  ["base64", (bytes) => bytes.toString("base64").replace(/.{76}/g, "$&\n")],
  ["base64", (bytes) => bytes.toString("base64url")],
];

const SAMPLE = Buffer.from("789c4b4c4a0600024d0127", "hex");

function tryPaste(text: string, option: Notation): Paste | undefined {
  try {
    return parsePaste(text, option);
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

const targets: FuzzTarget[] = [
  {
    name: "pasted text",
    seeds: () =>
      [...PRINTERS.map(([, print]) => print(SAMPLE)), "00000000: 789c 4b4c  x.KL\n"].map((text) => Buffer.from(text)),
    check(input) {
      const text = Buffer.from(input).toString();
      const [any, decimal, base64] = NOTATIONS.map((option) => tryPaste(text, option));
      if (any?.note?.includes("were read as decimal")) assert.deepEqual(any.bytes, decimal?.bytes);
      if (any?.note === "the text was read as base64") assert.deepEqual(any.bytes, base64?.bytes);
      return any !== undefined;
    },
  },
  {
    name: "printed bytes",
    seeds: () => [SAMPLE, Buffer.from("\0'\"\\ // # /* = ... 5 more, b'")],
    check(input) {
      // A stream has a byte that is not text, without which a Python literal may be taken for hex or base64.
      const bytes = Buffer.from([...input, 0]);
      for (const [option, print] of PRINTERS)
        assert.deepEqual(Buffer.from(parsePaste(print(bytes), option).bytes), bytes);
      return true;
    },
  },
];

export default targets;
