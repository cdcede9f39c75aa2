import type { Call, OptionSpec } from "../arguments.js";
import { Failure } from "../failure.js";
import { checkOffset, openInput, readWhole } from "../files/input.js";
import { remark } from "../terminal/messages.js";
import { NOTATIONS, type Notation, parsePaste } from "./notations.js";

export const PASTE_OPTIONS: Readonly<Record<Notation, OptionSpec>> = {
  hex: { value: "TEXT", help: "pasted bytes instead of a file, as any tool prints them; - reads the text" },
  decimal: { value: "TEXT", help: "the same, for numbers that are decimal" },
  base64: { value: "TEXT", help: "the same, for base64" },
};

/** Text from a pipe or a redirected file, which on Windows may be UTF-16. */
export function decodeText(bytes: Uint8Array): string {
  const isLittleEndian = (bytes[0] === 0xff && bytes[1] === 0xfe) || bytes[1] === 0;
  const isBigEndian = (bytes[0] === 0xfe && bytes[1] === 0xff) || bytes[0] === 0;
  return new TextDecoder(isLittleEndian ? "utf-16le" : isBigEndian ? "utf-16be" : "utf-8").decode(bytes);
}

/** The bytes that `PASTE_OPTIONS` give, from `offset` on, or `undefined` if the call has none of them. */
export async function readPaste(call: Call, offset: number): Promise<Uint8Array | undefined> {
  const [option, other] = NOTATIONS.filter((name) => call.has(name));
  if (option === undefined) return undefined;
  if (other !== undefined) throw new Failure(`give either --${option} or --${other}`);
  // Numbers that were pasted without quotes arrive as further arguments.
  const isNumbers = (operand: string): boolean => option !== "base64" && /^(?:0x|[\da-f,[\]])+$/i.test(operand);
  if (!call.operands.every(isNumbers))
    throw new Failure(`give either a file or --${option}, and put the text in quotes`);
  const given = call.text(option);
  const text = given === "-" ? decodeText(await readWhole(await openInput("-"))) : given;
  const { bytes, note } = parsePaste([text, ...call.operands].join(" "), option);
  if (note) remark(note);
  checkOffset(`--${option}`, offset, bytes.length);
  return bytes.subarray(offset);
}
