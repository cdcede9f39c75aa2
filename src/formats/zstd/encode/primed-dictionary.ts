// Short messages tend to share a dictionary, and comparing it and copying its tables is far quicker than indexing it again.
import { viewOf } from "../../../bitio/arguments.js";
import type { FinderWindow } from "../../../codes/lz/base/finder-window.js";

/** So many are kept, in so many bytes together. */
const MAX_KEPT = 4;
const MAX_KEPT_SIZE = 0xc00000;

interface Primed {
  readonly kind: string;
  /** Of a window that has indexed the dictionary, which it ends in, and nothing else. */
  readonly snapshot: Uint8Array;
  readonly content: DataView;
}

/** The latest first. */
const kept: Primed[] = [];

/** Gives a new window `content` as its history, indexed. `kind` names all that decides its tables. `index` fills them. */
export function loadPrimed(
  window: Pick<FinderWindow<unknown>, "appendHistory" | "snapshot" | "restore" | "end">,
  content: Uint8Array,
  kind: string,
  index: () => void,
): void {
  const view = viewOf(content);
  const found = kept.find((primed) => primed.kind === kind && areEqual(primed.content, view));
  if (found) {
    window.restore(found.snapshot);
    return;
  }
  window.appendHistory(content, 0, content.length);
  index();
  if (window.end > MAX_KEPT_SIZE) return;
  const snapshot = window.snapshot();
  kept.unshift({ kind, snapshot, content: viewOf(snapshot.subarray(-content.length)) });
  while (kept.length > MAX_KEPT || kept.reduce((sum, each) => sum + each.snapshot.length, 0) > MAX_KEPT_SIZE)
    kept.pop();
}

function areEqual(first: DataView, second: DataView): boolean {
  const length = first.byteLength | 0;
  if (length !== second.byteLength) return false;
  let difference = 0;
  let at = 0;
  for (; at < length - 7 && difference === 0; at = (at + 8) | 0) {
    difference |= first.getInt32(at, true) ^ second.getInt32(at, true);
    difference |= first.getInt32((at + 4) | 0, true) ^ second.getInt32((at + 4) | 0, true);
  }
  for (; at < length && difference === 0; at++) difference = first.getUint8(at) ^ second.getUint8(at);
  return difference === 0;
}
