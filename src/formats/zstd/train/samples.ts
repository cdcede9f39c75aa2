import { type ByteSource, mustBe, toBytes } from "../../../bitio/arguments.js";
import { MAX_BLOCK_SIZE } from "../syntax/constants.js";

/** A shorter sample has nothing that a match could save. */
const MIN_SAMPLE_LENGTH = 8;
/** A dictionary matters at the start of a frame, so the rest of a longer sample is not read. */
export const MAX_SAMPLE_LENGTH = MAX_BLOCK_SIZE;
/** Training reads no more than this, and needs seven bytes of memory for each. */
export const MAX_TRAINING_LENGTH = 0x4000000;
/** With fewer, what recurs cannot be told from chance. */
const MIN_SAMPLES = 5;

/** What training reads of each sample that is long enough. Throws if those are too few. */
export function usableSamples(samples: Iterable<ByteSource>): Uint8Array[] {
  if (typeof samples !== "object" || ArrayBuffer.isView(samples) || !samples?.[Symbol.iterator]) {
    throw new TypeError(mustBe("samples", "a list with the bytes of each record", samples));
  }
  const all = Array.from(samples, (sample, index) => {
    const bytes = toBytes(`samples[${index}]`, sample);
    // A generator may fill one buffer again and again.
    if (!Array.isArray(samples)) return bytes.slice(0, MAX_SAMPLE_LENGTH);
    return bytes.length > MAX_SAMPLE_LENGTH ? bytes.subarray(0, MAX_SAMPLE_LENGTH) : bytes;
  });
  if (all.length < MIN_SAMPLES) {
    throw new RangeError(`too few samples: training needs at least ${MIN_SAMPLES}, got ${all.length}`);
  }
  const usable = all.filter((sample) => sample.length >= MIN_SAMPLE_LENGTH);
  if (usable.length < MIN_SAMPLES) {
    const needed = `at least ${MIN_SAMPLES} of ${MIN_SAMPLE_LENGTH} bytes or more`;
    throw new RangeError(
      `the samples are too short: training needs ${needed}, got ${usable.length} among ${all.length}`,
    );
  }
  return usable;
}

/** Neighbours tend to be alike. In this order, which depends only on their number, any run of them stands for all. */
export function shuffled(samples: readonly Uint8Array[]): Uint8Array[] {
  const order = [...samples];
  for (let last = order.length - 1, state = 1; last > 0; last--) {
    // The "minimal standard" generator of Park and Miller. Its products are exact.
    state = (state * 48271) % 0x7fffffff;
    const other = state % (last + 1);
    [order[last], order[other]] = [order[other], order[last]];
  }
  return order;
}

/** The first samples, up to the one with which they reach `length` bytes. */
export function firstSamples(samples: readonly Uint8Array[], length: number): Uint8Array[] {
  let count = 0;
  for (let total = 0; count < samples.length && total < length; count++) total += samples[count].length;
  return samples.slice(0, count);
}

export function totalLength(samples: readonly Uint8Array[]): number {
  return samples.reduce((sum, sample) => sum + sample.length, 0);
}
