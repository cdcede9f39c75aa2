import { copyIn } from "../../../machine/workspace.js";
import { kernel } from "./count-bytes.compiled.js";
import { COUNTS, INPUT, INPUT_SIZE, LANES } from "./count-bytes.kernel.js";

/** Below this, the way into the kernel and out again costs more than it saves. */
const SHORT_INPUT = 512;

/** Sets `counts[0, 256)` to how often each byte occurs in `bytes[start, end)`. Returns the largest byte plus one. */
export function countBytes(bytes: Uint8Array, start: number, end: number, counts: Int32Array): number {
  if (end - start < SHORT_INPUT) {
    counts.fill(0, 0, 256);
    for (let at = start; at < end; at++) counts[bytes[at]]++;
  } else {
    const workspace = kernel.borrow();
    const found = workspace.int32s.subarray(COUNTS / 4, COUNTS / 4 + 256).fill(0);
    for (let at = start; at < end; at += INPUT_SIZE) {
      const length = copyIn(workspace, INPUT, bytes, at, Math.min(end, at + INPUT_SIZE));
      workspace.run.addByteCounts(COUNTS, LANES, INPUT, INPUT + length);
    }
    counts.set(found);
  }
  let symbolCount = 256;
  while (symbolCount > 0 && counts[symbolCount - 1] === 0) symbolCount--;
  return symbolCount;
}
