import type { Sequences } from "../sequences.js";
import type { SearchLimits } from "./search.js";

/**
 * Brings the sequences from `first` on, which begins at `start`, within the limits. Doing that afterwards keeps the
 * rarer limits out of the searches' loops.
 */
export function mendParse(
  bytes: Uint8Array,
  start: number,
  sequences: Sequences,
  first: number,
  limits: SearchLimits,
): void {
  const { windowSize, minMatch, maxMatch, minDistance } = limits;
  const { count, trailingLiterals } = sequences;
  let position = start;
  let kept = first;
  for (; kept < count; kept++) {
    const length = sequences.matchLengths[kept];
    if (length < minMatch || length > maxMatch || sequences.distances[kept] < minDistance) break;
    position += sequences.literalLengths[kept] + length;
  }
  if (kept === count) return;

  const literalLengths = sequences.literalLengths.slice(kept, count);
  const matchLengths = sequences.matchLengths.slice(kept, count);
  const distances = sequences.distances.slice(kept, count);
  sequences.count = kept;
  sequences.trailingLiterals = 0;
  for (const [index, found] of distances.entries()) {
    let from = position + literalLengths[index];
    const to = from + matchLengths[index];
    // Bytes that repeat at too short a distance soon repeat at its multiples too.
    const distance = found * Math.ceil(minDistance / found);
    if (distance > found) {
      const earliest = distance > windowSize ? to : Math.max(from, distance);
      for (from = to; from > earliest && bytes[from - 1] === bytes[from - 1 - distance]; ) from--;
    }
    sequences.addLiterals(from - position);
    for (; to - from >= minMatch; from += Math.min(to - from, maxMatch)) {
      sequences.addMatch(Math.min(to - from, maxMatch), distance);
    }
    sequences.addLiterals(to - from);
    position = to;
  }
  sequences.addLiterals(trailingLiterals);
}
