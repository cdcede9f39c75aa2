import type { Trace } from "../../bitio/trace.js";

/** The text that these bytes, one in each character, are in UTF-8, if they are UTF-8 at all. */
function asUtf8(latin1: string): string | undefined {
  const bytes = Uint8Array.from(latin1, (character) => character.charCodeAt(0));
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** `trace`, with a gzip name or comment shown as UTF-8 where it is that. Latin-1 text almost never is by chance. */
export function decodingGzipText(trace: Trace): Trace {
  return {
    field(name, bitOffset, bitLength, value, meaning) {
      const text = typeof value === "string" ? asUtf8(value) : undefined;
      if (text === undefined || text === value) trace.field(name, bitOffset, bitLength, value, meaning);
      else trace.field(name, bitOffset, bitLength, text, "in UTF-8, though the format specifies Latin-1");
    },
    open: (name) => trace.open(name),
    close: (value, meaning) => trace.close(value, meaning),
    warn: (code, message, bitOffset) => trace.warn(code, message, bitOffset),
  };
}
