import { badNumber, checkChoice, checkOptions, mustBe } from "../../../bitio/arguments.js";
import { DecodeError } from "../../../bitio/errors.js";
import type { Code } from "../../code.js";
import { offsetBefore } from "../core/faults.js";
import { checkLength } from "../core/lengths.js";
import { MessageCode } from "../core/message-code.js";
import { type Framing, frameOf, SHORT_BYTES } from "./bytes.js";
import { type TextEncoding, textCodec } from "./text-encodings.js";

/** Options of `string`. Sizes are in bytes of the encoding, UTF-8 by default. */
export type StringOptions = Framing & { encoding?: TextEncoding };

/**
 * Text. What the encoding cannot hold is an error in both directions, and is never replaced.
 *
 * @example
 * string({ maxBytes: 32 });
 * string({ maxBytes: 255, terminated: true, encoding: "latin1" });
 */
export function string(options: StringOptions): Code<string> {
  const { encoding = "utf-8", terminated, fixedBytes } = checkOptions(options);
  const codec = textCodec(checkChoice("encoding", encoding, ["utf-8", "latin1", "utf-16le", "utf-16be"]));
  const frame = frameOf(options, codec.unitBytes);
  const isFixed = fixedBytes !== undefined;
  if (isFixed && fixedBytes % codec.unitBytes !== 0) throw badNumber("fixedBytes", "even in UTF-16", fixedBytes);
  const scratch = new Uint8Array(SHORT_BYTES * 3);
  // A `lengthCode` of the user's runs between filling the scratch and writing it out, and may use this code.
  let isScratchFree = true;
  return new MessageCode<string>({
    put(writer, value) {
      if (typeof value !== "string") throw new TypeError(mustBe("value", "a string", value));
      if ((terminated || isFixed) && value.includes("\0")) {
        throw new RangeError(`value must have no NUL, got one at index ${value.indexOf("\0")}`);
      }
      const room = Math.max(value.length * 3, fixedBytes ?? 0);
      const bytes = room <= scratch.length && isScratchFree ? scratch : new Uint8Array(room);
      const length = codec.encode(value, bytes);
      checkLength(length, frame.limit, "bytes");
      if (isFixed) bytes.fill(0, length, fixedBytes);
      const wasFree = isScratchFree;
      isScratchFree = false;
      try {
        frame.put(writer, bytes, fixedBytes ?? length);
      } finally {
        isScratchFree = wasFree;
      }
    },
    take(reader) {
      const length = frame.open(reader);
      const bytes = length > SHORT_BYTES || !isScratchFree ? reader.readBytes(length) : scratch;
      if (bytes === scratch) for (let index = 0; index < length; index++) bytes[index] = reader.readBits(8);
      let text = codec.decode(bytes, length);
      if (text === undefined) {
        throw new DecodeError("bad-text", `value must be valid ${encoding}`, offsetBefore(reader, length * 8));
      }
      const end = isFixed ? text.indexOf("\0") : -1;
      if (end >= 0) {
        if (/[^\0]/.test(text.slice(end))) {
          throw new DecodeError(
            "bad-padding",
            "value must have only NULs after its first",
            offsetBefore(reader, length * 8),
          );
        }
        text = text.slice(0, end);
      }
      frame.close(reader);
      return text;
    },
    same: (value, baseline) => value === baseline,
    copy: (baseline) => baseline,
  });
}
