import { FINDER_SIZE, parseSize, SEQUENCE_SIZE } from "../base/records.kernel.js";
import type { Search } from "../base/search.js";
import type * as gaps from "./gaps.kernel.js";
import type { Functions as LongRangeFunctions } from "./long-range.compiled.js";
import { longRangeSearch } from "./long-range.js";

/** A kernel passes on all of gaps.kernel.ts, and the four functions that run long-range.kernel.ts. */
type Functions = typeof gaps & LongRangeFunctions;

/** Shorter matches are left to the inner search, which weighs them against near ones. */
const MIN_LONG_MATCH = 64;

/**
 * A search that finds the long matches of a chunk, of up to `chunkSize` bytes, and leaves the gaps to `inner`. Before
 * each gap, that indexes up to `recent` bytes that it has not seen. It serves one window, in which it lies as:
 *
 *     long-range record | its table | long matches | inner record | its tables
 */
export function withLongRange<Inner>(
  inner: Search<Inner>,
  chunkSize: number,
  recent: number,
): Search<Inner & Functions> {
  const outer = longRangeSearch({ ...inner.limits, minMatch: MIN_LONG_MATCH });
  const listSize = (parseSize(chunkSize, outer.shortestMatch) + 15) & -16;
  // Where the parts lie from the first record.
  let listOffset = 0;
  let innerOffset = 0;
  return {
    limits: outer.limits,
    shortestMatch: inner.shortestMatch,
    slideUnit: inner.slideUnit,
    tableSize(inputLength) {
      listOffset = FINDER_SIZE + outer.tableSize(inputLength);
      innerOffset = listOffset + listSize;
      return innerOffset + inner.tableSize(inputLength);
    },
    start(run, finder, inputLength) {
      outer.start(run, finder, inputLength);
      run.startInner(finder, finder + innerOffset, inner.limits.minMatch);
      inner.start(run, finder + innerOffset, inputLength);
    },
    slide(run, finder, amount) {
      outer.slide(run, finder, amount);
      run.slideInner(finder + innerOffset, amount);
      inner.slide(run, finder + innerOffset, amount);
    },
    parse(run, finder, start, end, first) {
      const record = finder + innerOffset;
      run.setLiteralLength(finder + listOffset, 0);
      const open = outer.parse(run, finder, start, end, finder + listOffset);
      let sequence = first;
      for (let long = finder + listOffset, at = start; ; long += SEQUENCE_SIZE) {
        const gapEnd = at + run.literalLengthOf(long);
        // An empty chunk is parsed for its history's sake.
        if (gapEnd > at || start === end) {
          run.openGap(finder, record, at, recent);
          sequence = inner.parse(run, record, at, gapEnd, sequence);
        }
        if (long === open) return sequence;
        sequence = run.closeGap(record, sequence, long);
        at = gapEnd + run.matchLengthOf(long);
      }
    },
  };
}
