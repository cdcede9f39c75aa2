// Streams are drawn by ordinary functions that ask for numbers. The numbers are kept as a tree, and a case shrinks by
// running the same function on a smaller tree. So whatever the function guarantees holds for each shrunk case too.
import { Arbitrary, type Random, Stream, Value } from "fast-check";
import { fractions } from "../fractions.js";

/** A number, the choices of one part, or those of each item of a list. */
type Choice = number | Choice[] | { items: Choice[][] };

const MAX_SEED = 2 ** 24;

/** A source of choices, in each of which 0 is the simplest. */
export class Draw {
  readonly taken: Choice[] = [];

  /** It draws afresh from fractions, or else replays choices, with 0 for any that are missing. */
  constructor(private readonly source: (() => number) | readonly Choice[]) {}

  /** From 0 to `max`, all alike. */
  integer(max: number): number {
    return this.take(max, (random) => random() * (max + 1));
  }

  /** From 0 to `max`: each bit length alike, and often the first or last of one. */
  size(max: number): number {
    return this.take(max, (random) => {
      const top = 2 ** Math.floor(random() * (33 - Math.clz32(max)));
      const edge = random();
      return edge < 0.1 ? max : edge < 0.2 ? top : edge < 0.3 ? top - 1 : (top * (1 + random())) / 2 - 0.5;
    });
  }

  /** A size up to `usual`, and now and then up to `max`. */
  rarelyLarge(usual: number, max: number): number {
    return this.size(this.chance(12) ? max : Math.min(usual, max));
  }

  chance(oneIn: number): boolean {
    return this.take(1, (random) => (random() * oneIn < 1 ? 1 : 0)) === 1;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.integer(items.length - 1)];
  }

  /** Keeps the choices of `make` together, so that a change in their number does not move those after them. */
  part<T>(make: (draw: Draw) => T): T {
    const recorded = this.recorded();
    const inner = new Draw(typeof this.source === "function" ? this.source : Array.isArray(recorded) ? recorded : []);
    this.taken.push(inner.taken);
    return make(inner);
  }

  maybe<T>(oneIn: number, make: (draw: Draw) => T): T | undefined {
    return this.part((draw) => (draw.chance(oneIn) ? make(draw) : undefined));
  }

  /** Most lists are short. */
  list<T>(min: number, max: number, make: (draw: Draw) => T): T[] {
    const { source } = this;
    const { items: recorded = [] } = (this.recorded() ?? {}) as { items?: Choice[][] };
    const wanted = typeof source === "function" ? min + Math.floor((max - min + 1) * source() ** 2) : recorded.length;
    const items: Choice[][] = [];
    this.taken.push({ items });
    return Array.from({ length: Math.max(min, Math.min(max, wanted)) }, (_, index) => {
      const inner = new Draw(typeof source === "function" ? source : (recorded[index] ?? []));
      items.push(inner.taken);
      return make(inner);
    });
  }

  /** A source for choices that are too many to shrink one by one. They count as one, and at its simplest are all 0. */
  bulk(): Draw {
    const seed = this.integer(MAX_SEED);
    return new Draw(seed === 0 ? [] : fractions(seed));
  }

  private recorded(): Choice | undefined {
    return typeof this.source === "function" ? undefined : this.source[this.taken.length];
  }

  private take(max: number, fresh: (random: () => number) => number): number {
    const choice = typeof this.source === "function" ? fresh(this.source) : this.recorded();
    const value = typeof choice === "number" ? Math.max(0, Math.min(max, Math.floor(choice))) : 0;
    this.taken.push(value);
    return value;
  }
}

/** Each item of a list weighs more than any number. */
function weightOf(choice: Choice): number {
  if (typeof choice === "number") return choice && MAX_SEED + choice;
  const parts = Array.isArray(choice) ? choice : choice.items;
  return parts.reduce(
    (sum: number, part) => sum + weightOf(part),
    Array.isArray(choice) ? 0 : 4 * MAX_SEED * parts.length,
  );
}

/** Ways to make `choice` simpler, the boldest first. */
function simplerThan(choice: Choice): (() => Choice)[] {
  const ways: (() => Choice)[] = [];
  if (typeof choice === "number") {
    if (choice > 0) ways.push(() => 0);
    if (choice > 2) ways.push(() => 1);
    for (let step = choice >>> 1; step > 0; step >>>= step > 256 ? 2 : 1) ways.push(() => choice - step);
    return ways;
  }
  const parts: Choice[] = Array.isArray(choice) ? choice : choice.items;
  const spliced = (at: number, count: number, ...added: Choice[]): Choice => {
    const changed = [...parts.slice(0, at), ...added, ...parts.slice(at + count)];
    return Array.isArray(choice) ? changed : { items: changed as Choice[][] };
  };
  if (Array.isArray(choice)) {
    if (weightOf(choice) > 0) ways.push(() => []);
  } else {
    for (let count = parts.length; count > 0; count >>= 1) {
      for (let at = 0; at < parts.length; at += count) ways.push(() => spliced(at, count));
    }
  }
  for (const [at, part] of parts.entries()) {
    for (const way of simplerThan(part)) ways.push(() => spliced(at, 1, way()));
  }
  return ways;
}

interface Shrinking {
  choices: Choice[];
  /** The ways before this one have just failed, so they are tried last. */
  resumeAt: number;
}

/** The values of `make`, as a fast-check arbitrary. */
export class Drawn<T> extends Arbitrary<T> {
  constructor(private readonly make: (draw: Draw) => T) {
    super();
  }

  generate(random: Random): Value<T> {
    const draw = new Draw(fractions(random.nextInt()));
    return new Value(this.make(draw), { choices: draw.taken, resumeAt: 0 } satisfies Shrinking);
  }

  canShrinkWithoutContext(_value: unknown): _value is T {
    return false;
  }

  shrink(_value: T, context: unknown): Stream<Value<T>> {
    return context ? new Stream(this.simpler(context as Shrinking)) : Stream.nil();
  }

  private *simpler({ choices, resumeAt }: Shrinking): Generator<Value<T>> {
    const ways = simplerThan(choices);
    const weight = weightOf(choices);
    for (let tried = 0; tried < ways.length; tried++) {
      const at = (resumeAt + tried) % ways.length;
      const draw = new Draw(ways[at]() as Choice[]);
      const value = this.make(draw);
      if (weightOf(draw.taken) < weight)
        yield new Value(value, { choices: draw.taken, resumeAt: at } satisfies Shrinking);
    }
  }
}
