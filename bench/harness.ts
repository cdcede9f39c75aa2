export interface BenchFile {
  name: string;
  bytes: Uint8Array;
}

export interface Contender {
  name: string;
  /** One pass over all the work. Returns anything that depends on it, so that none is optimised away. */
  run(): unknown;
  /** `run` returns the milliseconds that count, and is called once a round. */
  timesItself?: boolean;
  /** Compressed bytes, where size is part of the result. */
  size?: number;
  /** Shown for scale, but not among the peers that a target names. */
  yardstick?: boolean;
}

export interface Comparison {
  title: string;
  /** How much one pass does, in `unit`s. */
  amount: number;
  /** `"B"` gives MB/s, `"fields"` gives millions of fields a second, and so on. */
  unit: string;
  /** bitloom first, then its peers. */
  contenders: Contender[];
  /** The least speed, as a multiple of the fastest peer's. */
  minSpeedRatio?: number;
  /** The greatest size, as a multiple of the smallest peer's. */
  maxSizeRatio?: number;
  /** For passes of a second or more: fewer rounds. */
  slow?: boolean;
}

/** The default export of a file in `suites/`. It checks its contenders' results before it yields them. */
export type Suite = (files: BenchFile[]) => AsyncIterable<Comparison> | Iterable<Comparison>;

export interface Result extends Omit<Comparison, "contenders"> {
  suite: string;
  /** `speed` is in millions of units a second. */
  rows: (Omit<Contender, "run"> & { speed: number })[];
}

/** Keeps the last result alive. */
export let sink: unknown;

function millisecondsPerPass(contender: Contender, atLeast: number): number {
  if (contender.timesItself) return contender.run() as number;
  const start = performance.now();
  let passes = 0;
  let elapsed = 0;
  do {
    sink = contender.run();
    passes++;
    elapsed = performance.now() - start;
  } while (elapsed < atLeast);
  return elapsed / passes;
}

/** Times the contenders in turn, round after round, so that a drifting machine treats them alike. */
export function measure(suite: string, { contenders, ...comparison }: Comparison, rounds: number): Result {
  if (!comparison.slow) for (const contender of contenders) millisecondsPerPass(contender, rounds * 25);
  const times = contenders.map((): number[] => []);
  for (let round = 0; round < (comparison.slow ? Math.ceil(rounds / 5) : rounds); round++) {
    for (const [index, contender] of contenders.entries()) times[index].push(millisecondsPerPass(contender, 30));
  }
  const rows = contenders.map(({ run: _, ...contender }, index) => {
    const median = times[index].sort((a, b) => a - b)[times[index].length >> 1];
    return { ...contender, speed: comparison.amount / median / 1000 };
  });
  return { suite, ...comparison, rows };
}

export function totalLength(arrays: readonly { length: number }[]): number {
  return arrays.reduce((sum, array) => sum + array.length, 0);
}
