import { setImmediate as nextTurn } from "node:timers/promises";
import type { AnyDecoder } from "../inspect/detect/any-decoder.js";
import type { Input } from "./files/input.js";
import { withProgress } from "./terminal/progress.js";

/** Pieces come without any wait for input when the ratio is high. After this many, signals get their turn. */
const PIECES_PER_TURN = 64;

/** Streams `input` through `decoder` up to its end or its fault. Returns the length of the output. */
export function decodeInput(
  input: Input,
  decoder: AnyDecoder,
  take: (piece: Uint8Array) => Promise<void> | void,
): Promise<number> {
  return withProgress(input, async (progress) => {
    let outputLength = 0;
    let pieceCount = 0;
    async function pullAll(): Promise<void> {
      for (let piece = decoder.pull(); piece; piece = decoder.pull()) {
        outputLength += piece.length;
        await take(piece);
        if (++pieceCount % PIECES_PER_TURN > 0) continue;
        progress.advance(0);
        await nextTurn();
      }
    }
    for await (const chunk of input.chunks) {
      decoder.push(chunk);
      await pullAll();
      if (decoder.failed) break;
      progress.advance(chunk.length);
    }
    decoder.end();
    await pullAll();
    return outputLength;
  });
}
