import { constants } from "node:buffer";
import { fstatSync, read, type Stats } from "node:fs";
import { type FileHandle, open } from "node:fs/promises";
import { Socket } from "node:net";
import { promisify } from "node:util";
import { sizeInWords } from "../../inspect/render/sizes.js";
import { cannot, Failure } from "../failure.js";

const CHUNK_LENGTH = 2 ** 18;

/** The most that a command which needs its whole input will hold. */
const MAX_WHOLE_LENGTH = Math.min(2 ** 31, constants.MAX_LENGTH);

export interface Input {
  /** For messages. */
  name: string;
  stats: Stats;
  /** Known for a regular file. */
  length: number | undefined;
  /** Can be read once. A chunk is good only until the next is asked for. */
  chunks: AsyncIterable<Uint8Array>;
}

/** Reads from byte `start`, or with `null` from wherever the descriptor is. */
async function* descriptorChunks(descriptor: number, start: number | null): AsyncGenerator<Uint8Array> {
  const buffer = new Uint8Array(CHUNK_LENGTH);
  for (let position = start; ; ) {
    const { bytesRead } = await promisify(read)(descriptor, buffer, 0, buffer.length, position);
    if (bytesRead === 0) return;
    if (position !== null) position += bytesRead;
    yield buffer.subarray(0, bytesRead);
  }
}

async function* fileChunks(file: FileHandle, start: number | null): AsyncGenerator<Uint8Array> {
  try {
    yield* descriptorChunks(file.fd, start);
  } finally {
    await file.close();
  }
}

/** Node's stream suits pipes and terminals. For what Node does not know, such as a block device, it is just empty. */
function standardInputChunks(): AsyncIterable<Uint8Array> {
  return process.stdin instanceof Socket ? process.stdin : descriptorChunks(0, null);
}

/** Passes over `offset` bytes, and rewords the system's errors. */
async function* chunksFrom(
  name: string,
  chunks: AsyncIterable<Uint8Array>,
  offset: number,
): AsyncGenerator<Uint8Array> {
  let length = 0;
  try {
    for await (const chunk of chunks) {
      if (length + chunk.length > offset) yield chunk.subarray(Math.max(0, offset - length));
      length += chunk.length;
    }
  } catch (error) {
    cannot(`read ${name}`)(error);
  }
  checkOffset(name, offset, length);
}

export function checkOffset(name: string, offset: number, length: number): void {
  if (offset > 0 && offset >= length) {
    throw new Failure(`--offset ${offset} is past the last byte of ${name}, which has ${sizeInWords(length)}`);
  }
}

/** Opens a file, or standard input for `-`, to be read from byte `offset` on. */
export async function openInput(path: string, offset: number = 0): Promise<Input> {
  const name = path === "-" ? "standard input" : path;
  const file = path === "-" ? undefined : await open(path).catch(cannot(`read ${name}`));
  const stats = fstatSync(file?.fd ?? 0);
  // Files under /proc claim to be empty.
  const length = stats.isFile() && stats.size > 0 ? stats.size : undefined;
  try {
    if (stats.isDirectory()) throw new Failure(`cannot read ${name}: it is a directory`);
    if (length !== undefined) checkOffset(name, offset, length);
  } catch (error) {
    await file?.close();
    throw error;
  }
  const chunks =
    file && length !== undefined
      ? chunksFrom(name, fileChunks(file, offset), 0)
      : chunksFrom(name, file ? fileChunks(file, null) : standardInputChunks(), offset);
  return { name, stats, length: length && length - offset, chunks };
}

/** All of an input, in memory. `advice` ends the refusal of one that has more than `maxLength` bytes. */
export async function readWhole(
  { name, length = 0, chunks }: Input,
  maxLength: number = MAX_WHOLE_LENGTH,
  advice: string = "verify checks any size",
): Promise<Uint8Array> {
  let bytes = new Uint8Array(Math.min(length, maxLength));
  let filled = 0;
  for await (const chunk of chunks) {
    const needed = Math.max(length, filled + chunk.length);
    if (needed > maxLength) {
      const limit = sizeInWords(maxLength);
      throw new Failure(`${name} would have to be held in memory, and is over ${limit}; ${advice}`);
    }
    if (needed > bytes.length) {
      const grown = new Uint8Array(Math.min(needed * 2, maxLength));
      grown.set(bytes.subarray(0, filled));
      bytes = grown;
    }
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  return bytes.subarray(0, filled);
}
