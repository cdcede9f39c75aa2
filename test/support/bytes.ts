import { createHash } from "node:crypto";
import { DecodeError } from "bitloom";

export const fromHex = (text) => new Uint8Array(Buffer.from(text.replace(/\s/g, ""), "hex"));

/** Upper case with spaces, as specifications print bytes: `FF BF 3E`. */
export const toHex = (bytes) => Array.from(bytes, (byte) => byte.toString(16).toUpperCase().padStart(2, "0")).join(" ");

export const utf8 = (text) => new TextEncoder().encode(text);

export const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");

export const concat = (pieces) => new Uint8Array(Buffer.concat(pieces));

/** Far quicker than `toEqual` on long arrays. */
export const sameBytes = (left, right) => Buffer.compare(left, right) === 0;

/** The `DecodeError` that `action` throws. Any other outcome fails the test. */
export function refusal(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof DecodeError) return error;
    throw error;
  }
  throw new Error("expected a DecodeError, but the input was accepted");
}
