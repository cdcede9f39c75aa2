import { printable } from "../../inspect/render/printable.js";
import { painterFor } from "./colour.js";

/** Says on standard error what went wrong. */
export function complain(message: string): void {
  process.stderr.write(`${painterFor(process.stderr)("red", "bitloom:")} ${printable(message)}\n`);
}

/** Says on standard error what the user may not expect, though nothing went wrong. */
export function remark(message: string): void {
  process.stderr.write(`${painterFor(process.stderr)("yellow", "bitloom:")} ${printable(message)}\n`);
}
