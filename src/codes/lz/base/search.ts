/** `MatchLimits` as a finder's record holds them. */
export interface SearchLimits {
  readonly windowSize: number;
  readonly minMatch: number;
  readonly maxMatch: number;
  readonly minDistance: number;
}

/** What a `FinderWindow` must know of a finder. */
export interface SearchTables<Functions> {
  /** A search must keep to `windowSize`. Where it ignores the others, a `MatchFinder` mends its parse. */
  readonly limits: SearchLimits;
  /** The window slides by multiples of this, so that a ring of this length need not turn. */
  readonly slideUnit: number;
  /** How many bytes of tables suit an input of this length, dictionary included. A longer input must work too. */
  tableSize(inputLength: number): number;
  /** Sets the finder's own cells and empties its tables. The common cells are set. */
  start(run: Functions, finder: number, inputLength: number): void;
  /** Moves every remembered position down. */
  slide(run: Functions, finder: number, amount: number): void;
}

/**
 * One kind of finder with its settings: which functions of its kernel library to call, and how. It holds no state, and
 * serves any kernel that passes those functions on. `finder` is the address of the record in records.kernel.ts.
 */
export interface Search<Functions> extends SearchTables<Functions> {
  /** No match that it reports is shorter. */
  readonly shortestMatch: number;
  /** Parses the bytes from `start` to `end`, going on from the open `sequence`. Returns the one that is open then. */
  parse(run: Functions, finder: number, start: number, end: number, sequence: number): number;
}
