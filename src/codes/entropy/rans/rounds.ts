// Readies a kernel for a static model.
import type { Kernel } from "../../../machine/kernel.js";
import type { Workspace } from "../../../machine/workspace.js";
import type { StaticModel } from "../models/static-model.js";
import { ROUND_LENGTH, ROWS, SYMBOLS } from "./workspace.kernel.js";

const MAX_KERNEL_TOTAL = 1 << 16;

/** Fewer symbols than this are coded before the kernel would be ready. */
const LEAST_COUNT = 48;

export interface Rounds<Functions> extends Workspace<Functions> {
  /** A round's symbols in the workspace: bytes if they all fit one. */
  readonly symbols: Uint8Array | Uint16Array;
}

/** The kernel, ready for `count` symbols of `model`. Nothing if it cannot take the model, or would not pay. */
export function prepareRounds<Functions>(
  kernel: Kernel<Functions>,
  model: StaticModel,
  count: number,
): Rounds<Functions> | undefined {
  const { frequencies, starts, total } = model;
  if (total > MAX_KERNEL_TOTAL || count < LEAST_COUNT || count * 4 < starts.length + total / 16) return undefined;
  const { run, bytes, int32s } = kernel.borrow();
  for (let symbol = 0; symbol < starts.length; symbol++) {
    int32s[ROWS / 4 + symbol] = ((frequencies[symbol] - 1) << 16) | starts[symbol];
  }
  const symbols = new (starts.length <= 256 ? Uint8Array : Uint16Array)(bytes.buffer, SYMBOLS, ROUND_LENGTH);
  return { run, bytes, int32s, symbols };
}

/** How many of the `left` symbols the next round takes: whole turns of four where it can. */
export function roundLength(left: number): number {
  return left < 4 ? left : Math.min(ROUND_LENGTH, left) & -4;
}
