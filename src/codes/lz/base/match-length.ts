/** How many bytes at `position` of a caller's buffer equal those at the earlier `candidate`, up to `limit`. */
export function matchLength(view: DataView, candidate: number, position: number, limit: number): number {
  let at = position;
  let from = candidate;
  for (; ((at + 4) | 0) <= limit; at = (at + 4) | 0, from = (from + 4) | 0) {
    const difference = view.getInt32(at, true) ^ view.getInt32(from, true);
    if (difference !== 0) return (at - position + ((31 - Math.clz32(difference & -difference)) >> 3)) | 0;
  }
  for (; at < limit && view.getUint8(at) === view.getUint8(from); at = (at + 1) | 0) from = (from + 1) | 0;
  return (at - position) | 0;
}
