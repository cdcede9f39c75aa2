// An array of symbols as one backward stream. Symbol i belongs to state i mod n. The decoder reads the first states
// in order, and steps a state on after each symbol but its last. With two states this is zstd's layout.

import { copySymbols } from "../models/symbols.js";
import { RoundsOfBits } from "../rounds-of-bits.js";
import { kernel } from "./encode.compiled.js";
import { DELTA_BITS, DELTA_STATES, NEXT_STATES, OUTPUT, ROUND_LENGTH, STATES, SYMBOLS } from "./encode.kernel.js";
import { type FseEncodingTable, firstFseState } from "./spread.js";

/** Up to this accuracy, the bits of two symbols fit one 32-bit word beside an unfinished byte. */
export const MAX_PAIRED_ACCURACY_LOG = 12;

/** The most bytes that `count` symbols take, with the closing bit. */
export function fseStreamBound(count: number, accuracyLog: number): number {
  return Math.floor((count * accuracyLog) / 8) + 1;
}

/** Writes `source`, whose symbols must all be in use, at `at`. Returns where it ends. */
export function encodeFseStream(
  table: FseEncodingTable,
  stateCount: number,
  source: ArrayLike<number>,
  target: Uint8Array,
  at: number,
): number {
  const workspace = kernel.borrow();
  const { run, int32s } = workspace;
  const uint16s = new Uint16Array(int32s.buffer, 0, OUTPUT / 2);
  uint16s.set(table.nextStates, NEXT_STATES / 2);
  int32s.set(table.deltaBits, DELTA_BITS / 4);
  int32s.set(table.deltaStates, DELTA_STATES / 4);
  const stepped = Math.max(0, source.length - stateCount);
  for (let index = stepped; index < source.length; index++) {
    int32s[STATES / 4 + (index % stateCount)] = firstFseState(table, source[index]);
  }

  const symbols = uint16s.subarray(SYMBOLS / 2);
  const stream = new RoundsOfBits(workspace, OUTPUT, target, at);
  const paired = stateCount === 2 && table.accuracyLog <= MAX_PAIRED_ACCURACY_LOG;
  for (let end = stepped; end > 0; ) {
    // After a single symbol, pairs start at even indexes.
    const count = paired && end & 1 ? 1 : Math.min(ROUND_LENGTH, end);
    copySymbols(symbols, source, end - count, end);
    stream.takeUpTo(
      paired && count > 1
        ? run.putPairs(count, stream.position)
        : run.putInTurn(count, stateCount, (end - 1) % stateCount, stream.position),
    );
    end -= count;
  }
  stream.takeUpTo(run.putStates(source.length - stepped, table.accuracyLog, stream.position));
  return stream.close();
}
