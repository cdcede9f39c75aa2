import { type Decoder, PIECE_LENGTH } from "../formats/codec/decoder.js";

/** Runs `decoder` over a whole input, and drops the output. It copies what it is pushed, so it gets that in pieces. */
export function drainAll(decoder: Decoder, bytes: Uint8Array): void {
  decoder.core.givesAdvice = false;
  for (let at = 0; at < bytes.length; at += PIECE_LENGTH) {
    decoder.push(bytes.subarray(at, at + PIECE_LENGTH));
    decoder.drain();
  }
  decoder.end();
  decoder.drain();
}
