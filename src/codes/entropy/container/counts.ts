// The table at the start of a static block of FSE, rANS or the range coder.

import { fseDescriptionBound, MIN_ACCURACY_LOG, parseFseDescription, putFseDescription } from "../fse/description.js";
import { type Distribution, emptyDistribution } from "../models/distribution.js";
import { normalizeInto } from "../models/normalize.js";
import { bitsToNumber } from "../models/symbols.js";
import type { Stretch } from "./split.js";

export const MAX_CONTAINER_ACCURACY_LOG = 15;

/** A table and its description. Both hold until the next call. */
export interface DescribedCounts {
  distribution: Distribution;
  description: Uint8Array;
}

const scratch = {} as { distribution: Distribution; description: Uint8Array };

export function describeCounts(stretch: Stretch, maxAccuracyLog: number, lessThanOne: boolean): DescribedCounts {
  scratch.distribution ??= emptyDistribution(256);
  scratch.description ??= new Uint8Array(fseDescriptionBound(256, MAX_CONTAINER_ACCURACY_LOG));
  const { distribution, description } = scratch;
  // One share for every 2 to 4 bytes. A finer table takes more to describe than it saves.
  const wanted = Math.max(MIN_ACCURACY_LOG, bitsToNumber(stretch.used), bitsToNumber(stretch.end - stretch.start) - 2);
  normalizeInto(distribution, stretch.counts, 256, Math.min(wanted, maxAccuracyLog), lessThanOne);
  return { distribution, description: description.subarray(0, putFseDescription(description, 0, distribution)) };
}

export function parseCounts(body: Uint8Array): DescribedCounts {
  scratch.distribution ??= emptyDistribution(256);
  const { distribution } = scratch;
  const end = parseFseDescription(body, 0, body.length, 255, MAX_CONTAINER_ACCURACY_LOG, distribution);
  distribution.counts.fill(0, distribution.symbolCount);
  return { distribution, description: body.subarray(0, end) };
}
