// Probabilities are those of a 0, in units of 2^−16. A logit is ln(p / (1 − p)), in units of 2^−8.
// Both sides of a stream must get the very same numbers, so every result in this folder is fixed for good.

import { checkInteger } from "../../../bitio/arguments.js";

/** Logits are clamped to this on either side. Beyond it, a probability no longer changes. */
export const MAX_LOGIT = 3071;

export const MAX_PROBABILITY = 65535;

/** e^(−1/256), in units of 2^−48. */
const DECAY = 280377609773054n;

interface Tables {
  /** By `logit + MAX_LOGIT`. */
  probabilities: Uint16Array;
  /** By `probability >> 4`. */
  logits: Int16Array;
}

let shared: Tables | undefined;

export function logisticTables(): Tables {
  shared ??= makeTables();
  return shared;
}

/**
 * The logit of a probability from 0 to 65,535: 256 × ln(p / (65,536 − p)), going by its top 12 bits.
 *
 * @example
 * stretch(49152); // 282, as the odds are 3 to 1
 */
export function stretch(probability: number): number {
  if (typeof probability !== "number" || (probability & MAX_PROBABILITY) !== probability) {
    checkInteger("probability", probability, 0, MAX_PROBABILITY);
  }
  return logisticTables().logits[probability >> 4];
}

/** The probability of a logit, from 1 to 65,535: the inverse of `stretch`, for any 32-bit integer. */
export function squash(logit: number): number {
  return logisticTables().probabilities[clampLogit(checkLogit(logit)) + MAX_LOGIT];
}

export function checkLogit(logit: number): number {
  if (typeof logit !== "number" || (logit | 0) !== logit) checkInteger("logit", logit, -(2 ** 31), 2 ** 31 - 1);
  return logit;
}

export function clampLogit(logit: number): number {
  return Math.max(-MAX_LOGIT, Math.min(logit, MAX_LOGIT));
}

function makeTables(): Tables {
  const probabilities = new Uint16Array(2 * MAX_LOGIT + 1);
  const one = 1n << 48n;
  for (let logit = 0, odds = one; logit <= MAX_LOGIT; logit++, odds = (odds * DECAY) >> 48n) {
    const probability = Math.min(MAX_PROBABILITY, (Number((one << 17n) / (one + odds)) + 1) >> 1);
    probabilities[MAX_LOGIT + logit] = probability;
    probabilities[MAX_LOGIT - logit] = 65536 - probability;
  }
  const logits = new Int16Array(4096);
  for (let step = 2048, logit = 0; step < 4096; step++) {
    while (probabilities[MAX_LOGIT + logit] < 16 * step + 8) logit++;
    logits[step] = logit;
    logits[4095 - step] = -logit;
  }
  return { probabilities, logits };
}
