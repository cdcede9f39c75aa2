// What follows a stream that a `Decoder` has accepted: zero padding or, with `allowTrailing`, any bytes.
import type { Trace } from "../bitio/trace.js";
import type { Decoder } from "../formats/codec/decoder.js";
import type { PullDecoder } from "./walker.js";
import { counted } from "./words.js";

/** `decoder`, with a warning at the end if anything followed its stream. */
export function warnAfterStream(decoder: Decoder, trace: Trace): PullDecoder & { drain(): void } {
  decoder.core.givesAdvice = false;
  let inputLength = 0;
  /** Where the last byte that is not 0 ends. */
  let dataEnd = 0;
  const check = (): void => {
    const count = inputLength - decoder.bytesRead;
    if (!decoder.core.ended || !decoder.done || count === 0) return;
    const offset = decoder.bytesRead * 8;
    if (dataEnd > decoder.bytesRead) {
      trace.warn("trailing-data", `the stream is followed by ${counted(count, "other byte")}`, offset);
    } else {
      const found = `the stream is followed by ${counted(count, "zero byte")}`;
      trace.warn("trailing-padding", `${found}, where some decoders allow nothing`, offset);
    }
  };
  return {
    push(chunk) {
      decoder.push(chunk);
      let end = chunk.length;
      while (end > 0 && chunk[end - 1] === 0) end--;
      if (end > 0) dataEnd = inputLength + end;
      inputLength += chunk.length;
    },
    end: () => decoder.end(),
    pull() {
      const piece = decoder.pull();
      if (!piece) check();
      return piece;
    },
    drain() {
      decoder.drain();
      check();
    },
  };
}

/** Reports the bytes from `streamLength` on, if there are any, as one leaf. */
export function reportAfterStream(bytes: Uint8Array, streamLength: number, trace: Trace): void {
  const rest = bytes.subarray(streamLength);
  if (rest.length === 0) return;
  const name = rest.every((byte) => byte === 0) ? "zero padding" : "trailing data";
  trace.field(name, streamLength * 8, rest.length * 8, undefined, `${counted(rest.length, "byte")} after the stream`);
}
