import { checkInteger, mustBe } from "../../../bitio/arguments.js";

// ITU-T T.800 table C.2, by state index: the less probable symbol's share of the interval, and the next state after
// a renormalisation caused by the more (NMPS) or the less (NLPS) probable symbol.
const QE = [
  0x5601, 0x3401, 0x1801, 0x0ac1, 0x0521, 0x0221, 0x5601, 0x5401, 0x4801, 0x3801, 0x3001, 0x2401, 0x1c01, 0x1601,
  0x5601, 0x5401, 0x5101, 0x4801, 0x3801, 0x3401, 0x3001, 0x2801, 0x2401, 0x2201, 0x1c01, 0x1801, 0x1601, 0x1401,
  0x1201, 0x1101, 0x0ac1, 0x09c1, 0x08a1, 0x0521, 0x0441, 0x02a1, 0x0221, 0x0141, 0x0111, 0x0085, 0x0049, 0x0025,
  0x0015, 0x0009, 0x0005, 0x0001, 0x5601,
];
const NMPS = [
  1, 2, 3, 4, 5, 38, 7, 8, 9, 10, 11, 12, 13, 29, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31,
  32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 45, 46,
];
const NLPS = [
  1, 6, 9, 12, 29, 33, 6, 14, 14, 14, 17, 18, 20, 21, 14, 14, 15, 16, 17, 18, 19, 19, 20, 21, 22, 23, 24, 25, 26, 27,
  28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 46,
];
/** In these states a less probable symbol becomes the more probable one. */
const SWITCH = [0, 6, 14];

const MAX_CONTEXTS = 2 ** 24;

/**
 * A context's state in one word: Qe in the high half, the index from bit 2, and the more probable symbol in both
 * low bits. XOR with a decision then leaves bit 0 set for a less probable one, and the low byte indexes `transitions`.
 */
function packState(index: number, mps: number): number {
  return (QE[index] << 16) | (index << 2) | (mps * 3);
}

let sharedTransitions: Int32Array | undefined;

function buildTransitions(): Int32Array {
  const transitions = new Int32Array(256);
  for (let index = 0; index < QE.length; index++) {
    for (const mps of [0, 1]) {
      transitions[index * 4 + mps * 2] = packState(NMPS[index], mps);
      transitions[index * 4 + mps * 2 + 1] = packState(NLPS[index], SWITCH.includes(index) ? 1 - mps : mps);
    }
  }
  return transitions;
}

/**
 * The model of the MQ coder: one adaptive probability for each context. Coding changes it, so an encoder and its
 * decoder each need their own, made alike.
 *
 * @example
 * new MqContexts(4); // four contexts that start at even odds
 * new MqContexts([0, 46]); // the second stays at even odds for good
 */
export class MqContexts {
  /** @internal */ readonly states: Int32Array;
  /** @internal The state after a renormalisation. */ readonly transitions: Int32Array;
  private readonly initialStates: Int32Array;

  /** Takes the number of contexts, or each one's first state: an index from 0 to 46 into ITU-T T.800 table C.2. */
  constructor(contexts: number | ArrayLike<number>) {
    if (typeof contexts === "object" && contexts !== null) {
      checkInteger("contexts.length", contexts.length, 1, MAX_CONTEXTS);
      this.initialStates = Int32Array.from(contexts, (state, index) =>
        packState(checkInteger(`contexts[${index}]`, state, 0, QE.length - 1), 0),
      );
    } else {
      this.initialStates = new Int32Array(checkInteger("contexts", contexts, 1, MAX_CONTEXTS)).fill(packState(0, 0));
    }
    this.states = this.initialStates.slice();
    sharedTransitions ??= buildTransitions();
    this.transitions = sharedTransitions;
  }

  /** Forgets all that was learned. */
  reset(): void {
    this.states.set(this.initialStates);
  }
}

/** The coders' `contexts` argument, or a single fresh context for none. */
export function contextsOrDefault(contexts: MqContexts | undefined): MqContexts {
  if (contexts === undefined) return new MqContexts(1);
  if (contexts instanceof MqContexts) return contexts;
  throw new TypeError(mustBe("contexts", "an MqContexts", contexts));
}
