// Estimates of size in integers. `Math.log2` may differ between engines, and the output must not.

const FRACTION_BITS = 12;

/** Costs are counted in 1/`BIT` of a bit. */
export const BIT = 4096;

const MANTISSA_BITS = 10;

let sharedLogarithms: Int32Array | undefined;

/** The table that `scaledLog2` needs. */
function logarithms(): Int32Array {
  // No entry lies near a tie, so every engine rounds alike.
  sharedLogarithms ??= Int32Array.from({ length: 2 << MANTISSA_BITS }, (_, value) =>
    Math.round(BIT * Math.log2(Math.max(1, value))),
  );
  return sharedLogarithms;
}

/** `BIT` × log2(`value`), and 0 for 0. */
function scaledLog2(table: Int32Array, value: number): number {
  const dropped = 31 - MANTISSA_BITS - Math.clz32(value | (1 << MANTISSA_BITS));
  return table[value >> dropped] + (dropped << FRACTION_BITS);
}

/** About how many bits the symbols from `start` to `end` take: their entropy, and `overhead` for each one in use. */
export function entropyBits(counts: Int32Array, start: number, end: number, overhead: number): number {
  const table = logarithms();
  let total = 0;
  let used = 0;
  let sum = 0;
  for (let symbol = start; symbol < end; symbol++) {
    const count = counts[symbol];
    if (count === 0) continue;
    total += count;
    used++;
    // Halved, so that the engine multiplies as floats from the start and need not guard against overflow.
    sum += count * 0.5 * scaledLog2(table, count);
  }
  return (total * 0.5 * scaledLog2(table, total) - sum) / (BIT / 2) + used * overhead;
}

/** Sets the cost of each symbol from `start` to `end` to its information content. An absent one counts as half. */
export function informationCosts(counts: Int32Array, start: number, end: number, costs: Int32Array): void {
  const table = logarithms();
  let total = 1;
  for (let symbol = start; symbol < end; symbol++) total += counts[symbol];
  const totalLog = scaledLog2(table, total);
  for (let symbol = start; symbol < end; symbol++) {
    costs[symbol] = totalLog - (counts[symbol] === 0 ? -BIT : scaledLog2(table, counts[symbol]));
  }
}
