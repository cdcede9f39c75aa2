import type { Stats } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { MAX_SAMPLE_LENGTH, totalLength, usableSamples } from "../../formats/zstd/train/samples.js";
import { DEFAULT_SIZE, MAX_SIZE, MIN_SIZE, training } from "../../formats/zstd/train/train.js";
import type { Call, Command } from "../arguments.js";
import { EXIT_BAD_DATA, Failure } from "../failure.js";
import { withOutput } from "../files/output.js";
import { lendsPermissions } from "../files/permissions.js";
import { findSampleFiles, readSamples, type SampleFile } from "../files/samples.js";
import { remark } from "../terminal/messages.js";
import { withProgress } from "../terminal/progress.js";
import { destinationOf, OUTPUT_OPTIONS } from "./options.js";

/** Samples under so many times the dictionary's length get a warning. */
const ADVISED_RATIO = 10;

async function gather(files: readonly SampleFile[], byLine: boolean): Promise<Uint8Array[]> {
  const lengths = files.map(({ stats }) => (byLine ? stats.size : Math.min(stats.size, MAX_SAMPLE_LENGTH)));
  const length = files.every(({ stats }) => stats.isFile()) ? lengths.reduce((sum, each) => sum + each, 0) : undefined;
  const samples = await withProgress({ name: "reading", length }, (progress) => readSamples(files, byLine, progress));
  try {
    return usableSamples(samples);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const advice = byLine ? "each line is one sample" : "each file is one sample, or with --lines each line";
    throw new Failure(`${error.message}; ${advice}`, EXIT_BAD_DATA);
  }
}

function train(samples: readonly Uint8Array[], length: number, size: number): Promise<Uint8Array> {
  return withProgress({ name: "training", length }, async (progress) => {
    const steps = training(samples, size);
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value;
      progress.advance(step.value * length);
      // Lets a signal be heard.
      await setImmediate();
    }
  });
}

/** The dictionary holds pieces of the samples, so the one that the fewest may read lends its permissions. */
function mostPrivateFirst(files: readonly SampleFile[]): Stats[] {
  const openness = (stats: Stats): number =>
    lendsPermissions(stats) ? ((stats.mode >> 1) & 2) + ((stats.mode >> 5) & 1) : 4;
  return files.map(({ stats }) => stats).sort((left, right) => openness(left) - openness(right));
}

async function run(call: Call): Promise<void> {
  const size = call.integer("size", MIN_SIZE, MAX_SIZE) ?? DEFAULT_SIZE;
  const files = findSampleFiles(call.files());
  await withOutput(destinationOf(call, mostPrivateFirst(files)), async (write) => {
    const samples = await gather(files, call.has("lines"));
    const length = totalLength(samples);
    const dictionary = await train(samples, length, size);
    await write(dictionary);
    if (length >= ADVISED_RATIO * dictionary.length) return;
    remark(
      `warning: only ${length} bytes of samples for a dictionary of ${dictionary.length}; 100 times as much is best`,
    );
  });
}

export const command: Command = {
  name: "train",
  operands: "FILE|FOLDER...",
  summary: "make a zstd dictionary for small records, from samples of them",
  options: {
    ...OUTPUT_OPTIONS,
    size: { value: "SIZE", help: "the most bytes that the dictionary may have; the default is 110K" },
    lines: { help: "take each line as a sample, not each file" },
  },
  examples: ["bitloom train samples/ -o records.dict", "bitloom train --lines events.jsonl --size 16K -o events.dict"],
  run,
};
