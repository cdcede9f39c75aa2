import { type Distribution, LESS_THAN_ONE } from "./distribution.js";

const SHARED_SYMBOLS = 256;

/** A binary heap of symbols, the one with the highest priority first. */
interface Heap {
  symbols: Int32Array;
  priorities: Float64Array;
}

const scratch = {} as { heap: Heap };

function newHeap(capacity: number): Heap {
  return { symbols: new Int32Array(capacity), priorities: new Float64Array(capacity) };
}

/**
 * Shares 2^accuracyLog out among the used symbols, of which there must be 1 to 2^accuracyLog.
 *
 * Raising a share from n to n + 1 saves count × ln(1 + 1/n), which is very nearly count / (n + ½). So the shares are
 * rounded, and what is then missing or over goes where it saves most or costs least: Sainte-Laguë's method. It needs
 * no logarithm, whose last digit differs between engines.
 */
export function normalizeInto(
  distribution: Distribution,
  counts: ArrayLike<number>,
  symbolCount: number,
  accuracyLog: number,
  lessThanOne: boolean,
): void {
  const shares = distribution.counts;
  let total = 0;
  for (let symbol = 0; symbol < symbolCount; symbol++) total += counts[symbol];
  const scale = (1 << accuracyLog) / total;
  let missing = 1 << accuracyLog;
  for (let symbol = 0; symbol < symbolCount; symbol++) {
    const share = counts[symbol] === 0 ? 0 : (counts[symbol] * scale + 0.5) | 0 || 1;
    shares[symbol] = share;
    missing -= share;
  }
  if (missing !== 0) settle(shares, counts, symbolCount, missing);
  for (let symbol = 0; lessThanOne && symbol < symbolCount; symbol++) {
    if (shares[symbol] === 1 && counts[symbol] * scale < 1) shares[symbol] = LESS_THAN_ONE;
  }
  distribution.symbolCount = symbolCount;
  distribution.accuracyLog = accuracyLog;
}

/** Adds `missing` shares, or takes them away if it is negative, one at a time. */
function settle(shares: Int32Array, counts: ArrayLike<number>, symbolCount: number, missing: number): void {
  scratch.heap ??= newHeap(SHARED_SYMBOLS);
  const heap = symbolCount > SHARED_SYMBOLS ? newHeap(symbolCount) : scratch.heap;
  const { symbols, priorities } = heap;
  const step = missing > 0 ? 1 : -1;
  let size = 0;
  for (let symbol = 0; symbol < symbolCount; symbol++) {
    if (shares[symbol] === 0 || shares[symbol] + step === 0) continue;
    symbols[size] = symbol;
    priorities[size++] = saving(counts[symbol], shares[symbol], step);
  }
  for (let parent = (size >> 1) - 1; parent >= 0; parent--) siftDown(heap, size, parent);
  for (; missing !== 0; missing -= step) {
    const symbol = symbols[0];
    shares[symbol] += step;
    priorities[0] = saving(counts[symbol], shares[symbol], step);
    siftDown(heap, size, 0);
  }
}

function saving(count: number, share: number, step: number): number {
  return share + step === 0 ? -Infinity : (step * count) / (share + step / 2);
}

function siftDown({ symbols, priorities }: Heap, size: number, place: number): void {
  const symbol = symbols[place];
  const priority = priorities[place];
  for (let child = 2 * place + 1; child < size; child = 2 * place + 1) {
    if (child + 1 < size && priorities[child + 1] > priorities[child]) child++;
    if (priorities[child] <= priority) break;
    symbols[place] = symbols[child];
    priorities[place] = priorities[child];
    place = child;
  }
  symbols[place] = symbol;
  priorities[place] = priority;
}
