/** Counts that are normalised to a power of two, as FSE, rANS and the range coder's static model need them. */
export interface Distribution {
  /**
   * Each symbol's share of `2 ** accuracyLog`. A count of −1 is FSE's "less than one": it takes one share, at the
   * place in the table that costs the other symbols least.
   */
  counts: Int32Array;
  /** How many of `counts` are in force. */
  symbolCount: number;
  accuracyLog: number;
}

export const LESS_THAN_ONE = -1;

/** Room for `capacity` symbols, to be filled again and again. */
export function emptyDistribution(capacity: number): Distribution {
  return { counts: new Int32Array(capacity), symbolCount: 0, accuracyLog: 0 };
}
