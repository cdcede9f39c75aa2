// What has followed a context, in one byte: how many zeros and ones, with the older ones discounted, and which came
// last. History 0 is the empty one, and one with a higher number takes at least as many bits to reach.

/** The most that the larger count can be, for each value of the smaller one. */
const MOST = [48, 32, 14, 8, 6, 5];

/** Above this sum, the last bit is no longer told apart. */
const MOST_WITH_LAST_BIT = 12;

interface History {
  counts: number[];
  lastBit: number;
}

interface HistoryTables {
  /** By `2 * history + bit`. */
  next: Uint8Array;
  /** What the counts alone say of each history. */
  probabilities: Uint16Array;
}

let shared: HistoryTables | undefined;

export function historyTables(): HistoryTables {
  shared ??= makeTables();
  return shared;
}

/** Numbers the histories in the order in which they can first be reached. */
function makeTables(): HistoryTables {
  const next = new Uint8Array(512);
  const probabilities = new Uint16Array(256);
  const histories: History[] = [{ counts: [0, 0], lastBit: 0 }];
  const numbers = new Map<string, number>();
  for (const [number, history] of histories.entries()) {
    const [zeros, ones] = history.counts;
    probabilities[number] = (65536 * (4 * zeros + 1)) / (4 * (zeros + ones) + 2);
    for (const bit of [0, 1]) {
      const after = follow(history, bit);
      const key = `${after.counts} ${after.lastBit}`;
      if (!numbers.has(key)) numbers.set(key, histories.push(after) - 1);
      next[2 * number + bit] = numbers.get(key) as number;
    }
  }
  return { next, probabilities };
}

function follow({ counts }: History, bit: number): History {
  let same = counts[bit] + 1;
  let other = counts[1 - bit];
  // A surprise suggests that the source has changed, so much of what spoke against it is forgotten.
  if (other > 2) other = Math.min(other, 2 * (31 - Math.clz32(other)));
  // Counts that do not fit shrink, at about the same ratio.
  while (Math.max(same, other) > (MOST[Math.min(same, other)] ?? 0)) {
    if (other > 1) same = Math.ceil((same * (other - 1)) / other--);
    else same--;
  }
  return { counts: bit ? [other, same] : [same, other], lastBit: same + other > MOST_WITH_LAST_BIT ? 0 : bit };
}
