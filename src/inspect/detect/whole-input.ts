import { joinBytes } from "../../bitio/chunks.js";
import { DecodeError } from "../../bitio/errors.js";
import type { PullDecoder } from "../walker.js";

/** The longest typed array that every engine allows. */
const MAX_LENGTH = 2 ** 32 - 1;

/** A `PullDecoder` with no output, for a parser that needs all its input at once. `parse` throws `DecodeError`. */
export function wholeInputDecoder(parse: (bytes: Uint8Array) => void): PullDecoder {
  const pieces: Uint8Array[] = [];
  let length = 0;
  let isDue = false;
  return {
    push(chunk: Uint8Array): void {
      length += chunk.length;
      if (length > MAX_LENGTH) {
        const message = `this format is checked in memory, so the input may have at most ${MAX_LENGTH} bytes`;
        throw new DecodeError("input-limit", message, MAX_LENGTH * 8);
      }
      pieces.push(new Uint8Array(chunk));
    },
    end(): void {
      isDue = true;
    },
    pull(): undefined {
      if (!isDue) return;
      isDue = false;
      parse(joinBytes(pieces.splice(0)));
    },
  };
}
