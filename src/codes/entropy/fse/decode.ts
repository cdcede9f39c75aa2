// The mirror image of encode.ts. Each round copies the most that it could need into a window, so that the kernel has
// no end to watch for.

import type { IntegerArray } from "../../../bitio/arguments.js";
import { backwardBitLength, notConsumed } from "../closing-bit.js";
import { kernel } from "./decode.compiled.js";
import { ROUND_LENGTH, STATES, SYMBOLS, TABLE, WINDOW_END } from "./decode.kernel.js";
import { peekLowFirst } from "./description.js";
import { MAX_PAIRED_ACCURACY_LOG } from "./encode.js";

const STREAM = "an FSE stream";

/** Fills `target` from `bytes[start, end)`, which must be used up exactly. `table` has one entry for each state. */
export function decodeFseStream(
  table: Int32Array,
  stateCount: number,
  bytes: Uint8Array,
  start: number,
  end: number,
  target: IntegerArray,
): void {
  const { run, bytes: memory, int32s } = kernel.borrow();
  int32s.set(table, TABLE / 4);
  const accuracyLog = 31 - Math.clz32(table.length);
  const stepped = Math.max(0, target.length - stateCount);
  let bitsLeft = backwardBitLength(STREAM, bytes, start, end);
  for (let turn = 0; turn < target.length - stepped; turn++) {
    bitsLeft -= accuracyLog;
    if (bitsLeft < 0) throw notConsumed(STREAM, start, bitsLeft);
    int32s[STATES / 4 + turn] =
      peekLowFirst(bytes, start + Math.floor(bitsLeft / 8), bitsLeft & 7) & (table.length - 1);
  }

  const canPair = stateCount === 2 && accuracyLog <= MAX_PAIRED_ACCURACY_LOG && target.BYTES_PER_ELEMENT === 1;
  for (let done = 0; done < stepped; ) {
    const paired = canPair && stepped - done > 1;
    const count = Math.min(ROUND_LENGTH, stepped - done) & (paired ? -2 : -1);
    const top = start + Math.ceil(bitsLeft / 8);
    const length = Math.min(top - start, ((count * accuracyLog) >> 3) + 2);
    // What an earlier call left below a short stream decides nothing: a step that reaches it is an error anyway.
    memory.set(bytes.subarray(top - length, top), WINDOW_END - length);
    const position = WINDOW_END * 8 - (-bitsLeft & 7);
    const reached = paired
      ? run.decodePairs(position, count)
      : run.decodeInTurn(position, count, stateCount, done % stateCount);
    bitsLeft -= position - reached;
    if (bitsLeft < 0) throw notConsumed(STREAM, start, bitsLeft);
    target.set(new (paired ? Uint8Array : Uint16Array)(memory.buffer, SYMBOLS, count), done);
    done += count;
  }
  if (bitsLeft > 0) throw notConsumed(STREAM, start, bitsLeft);
  for (let index = stepped; index < target.length; index++) {
    target[index] = (table[int32s[STATES / 4 + (index % stateCount)]] >> 5) & 0xfff;
  }
}
