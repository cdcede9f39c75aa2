import type { Trace } from "../../bitio/trace.js";
import { FIRST_LENGTH_SYMBOL } from "../../formats/deflate/syntax/constants.js";
import { CODE_LENGTH_ORDER, repeatBase } from "../../formats/deflate/syntax/dynamic-header.js";

/** `trace`, with each code length of a dynamic header named after the symbols that it is for. */
export function namingCodeLengths(trace: Trace): Trace {
  let literalCount = 0;
  /** How many lengths the open group has had. */
  let index = 0;
  const symbolAt = (at: number): string =>
    at < literalCount ? `literal/length ${at}` : `distance ${at - literalCount}`;

  function runName(first: number, last: number): string {
    if (first === last) return symbolAt(first);
    if (last < literalCount) return `${symbolAt(first)} to ${last}`;
    return `${symbolAt(first)} to ${first < literalCount ? symbolAt(last) : last - literalCount}`;
  }

  return {
    open(name) {
      index = 0;
      trace.open(name);
    },
    field(name, bitOffset, bitLength, value) {
      if (name === "HLIT") literalCount = FIRST_LENGTH_SYMBOL + Number(value);
      if (name === "code length") {
        trace.field(`symbol ${CODE_LENGTH_ORDER[index++]}`, bitOffset, bitLength, value);
      } else if (name === "run") {
        const symbol = Number(value) & 255;
        const first = index;
        index += repeatBase(symbol) + (Number(value) >> 8);
        trace.field(runName(first, index - 1), bitOffset, bitLength, symbol);
      } else {
        trace.field(name, bitOffset, bitLength, value);
      }
    },
    close: (value) => trace.close(value),
    warn: (code, message, bitOffset) => trace.warn(code, message, bitOffset),
  };
}
