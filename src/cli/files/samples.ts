// Gathers the samples of `bitloom train` from files and folders, in bounded memory.
import { closeSync, fstatSync, openSync, readdirSync, readSync, type Stats, statSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { MAX_SAMPLE_LENGTH, MAX_TRAINING_LENGTH, totalLength } from "../../formats/zstd/train/samples.js";
import { cannot } from "../failure.js";
import type { Progress } from "../terminal/progress.js";
import { openInput } from "./input.js";

const MAX_KEPT_SAMPLES = 2 ** 20;
const LINE_FEED = 10;
/** Signals are heard between so many files. */
const FILES_AT_A_TIME = 256;

export interface SampleFile {
  /** `-` is standard input. */
  path: string;
  stats: Stats;
}

function attempt<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    return cannot(`read ${path}`)(error);
  }
}

/** The regular files at any depth, by name. Hidden names and links to folders are passed over. */
function* filesIn(folder: string): Generator<SampleFile> {
  const entries = attempt(folder, () => readdirSync(folder, { withFileTypes: true }));
  for (const entry of entries.sort((left, right) => (left.name < right.name ? -1 : 1))) {
    if (entry.name.startsWith(".")) continue;
    const path = join(folder, entry.name);
    const stats = attempt(path, () => statSync(path, { throwIfNoEntry: false }));
    if (entry.isDirectory()) yield* filesIn(path);
    else if (stats?.isFile()) yield { path, stats };
  }
}

export function findSampleFiles(paths: readonly string[]): SampleFile[] {
  return paths.flatMap((path) => {
    const stats = attempt(path, () => (path === "-" ? fstatSync(0) : statSync(path)));
    return stats.isDirectory() && path !== "-" ? [...filesIn(path)] : [{ path, stats }];
  });
}

/** Copies of the samples so far. Once they are more than training can use, one in every 2, 4, 8… is kept. */
class Collection {
  samples: Uint8Array[] = [];
  private length = 0;
  private seen = 0;
  private stride = 1;
  /** The start of the sample that is being read. */
  private readonly open = new Uint8Array(MAX_SAMPLE_LENGTH);
  private openLength = 0;

  extend(bytes: Uint8Array): void {
    const part = bytes.subarray(0, MAX_SAMPLE_LENGTH - this.openLength);
    this.open.set(part, this.openLength);
    this.openLength += part.length;
  }

  get isFull(): boolean {
    return this.openLength === MAX_SAMPLE_LENGTH;
  }

  get isOpen(): boolean {
    return this.openLength > 0;
  }

  close(): void {
    if (this.seen++ % this.stride === 0) {
      this.samples.push(Buffer.from(this.open.subarray(0, this.openLength)));
      this.length += this.openLength;
    }
    this.openLength = 0;
    if (this.samples.length <= MAX_KEPT_SAMPLES && this.length <= 2 * MAX_TRAINING_LENGTH) return;
    // Short ones share Node's pooled buffers with those that go, and so are copied again.
    this.samples = this.samples.filter((_, index) => index % 2 === 0).map((sample) => Buffer.from(sample));
    this.length = totalLength(this.samples);
    this.stride *= 2;
  }
}

/** Takes a sample from each file, or from each line. */
export async function readSamples(
  files: readonly SampleFile[],
  byLine: boolean,
  progress: Progress,
): Promise<Uint8Array[]> {
  const collection = new Collection();
  const buffer = new Uint8Array(MAX_SAMPLE_LENGTH);
  for (const [index, { path, stats }] of files.entries()) {
    if (index % FILES_AT_A_TIME === 0) await setImmediate();
    const isSmall = stats.isFile() && path !== "-" && (!byLine || stats.size <= MAX_SAMPLE_LENGTH);
    for await (const chunk of isSmall ? chunksOf(path, buffer) : (await openInput(path)).chunks) {
      progress.advance(chunk.length);
      if (byLine) addLines(collection, chunk);
      else collection.extend(chunk);
      if (!byLine && collection.isFull) break;
    }
    if (!byLine || collection.isOpen) collection.close();
  }
  return collection.samples;
}

/** For thousands of small files, this is many times quicker than `openInput`. */
function* chunksOf(path: string, buffer: Uint8Array): Generator<Uint8Array> {
  const descriptor = attempt(path, () => openSync(path, "r"));
  try {
    for (;;) {
      const length = attempt(path, () => readSync(descriptor, buffer));
      if (length === 0) return;
      yield buffer.subarray(0, length);
    }
  } finally {
    closeSync(descriptor);
  }
}

function addLines(collection: Collection, chunk: Uint8Array): void {
  let start = 0;
  for (let end = chunk.indexOf(LINE_FEED); end >= 0; end = chunk.indexOf(LINE_FEED, start)) {
    collection.extend(chunk.subarray(start, end + 1));
    collection.close();
    start = end + 1;
  }
  collection.extend(chunk.subarray(start));
}
