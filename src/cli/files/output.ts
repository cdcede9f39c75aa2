import { randomBytes } from "node:crypto";
import { close, fstatSync, fsync, open, rmSync, type Stats, writeFile } from "node:fs";
import { link, lstat, realpath, rename, stat } from "node:fs/promises";
import { Socket } from "node:net";
import { dirname, join } from "node:path";
import { isatty } from "node:tty";
import { promisify } from "node:util";
import { onInterruption } from "../cleanup.js";
import { ClosedPipe, cannot, Failure, systemCode } from "../failure.js";
import { createLike } from "./permissions.js";

const STANDARD_OUTPUT = 1;

/** Resolves once the data is handed to the system, so a slow reader holds the command back. */
export type Write = (data: Uint8Array | string) => Promise<void>;

export interface Destination {
  /** `-` is standard output. */
  path: string;
  /** The option that gives the path. */
  option: string;
  force: boolean;
  /** The files that the command reads. None of them is ever replaced, and the first lends its permissions. */
  sources: readonly Stats[];
}

/** Goes on after a short write, so that a full disk is an error. */
const writeAll = promisify(writeFile);

/**
 * Node's stream suits pipes and terminals. To a file it ignores a short write, and to what Node does not know, such as
 * a block device, it writes nothing.
 */
function sendToStandardOutput(data: Uint8Array | string): Promise<void> {
  if (!(process.stdout instanceof Socket)) return writeAll(STANDARD_OUTPUT, data);
  return new Promise((resolve, reject) => process.stdout.write(data, (error) => (error ? reject(error) : resolve())));
}

export const writeStandardOutput: Write = (data) =>
  sendToStandardOutput(data).catch((error: unknown) => {
    if (systemCode(error) === "EPIPE") throw new ClosedPipe();
    return cannot("write to standard output")(error);
  });

/** A network file system may report a failed write only at the close, and a disk only when it is flushed. */
async function closeChecked(descriptor: number): Promise<void> {
  try {
    if (fstatSync(descriptor).isBlockDevice()) await promisify(fsync)(descriptor);
  } finally {
    await promisify(close)(descriptor);
  }
}

/** The last thing that a command does. */
export async function closeStandardOutput(): Promise<void> {
  if (!(process.stdout instanceof Socket))
    await closeChecked(STANDARD_OUTPUT).catch(cannot("write to standard output"));
}

/** Joins many short strings into few writes. */
export async function writeText(write: Write, parts: Iterable<string>): Promise<void> {
  let text = "";
  for (const part of parts) {
    text += part;
    if (text.length < 2 ** 16) continue;
    await write(text);
    text = "";
  }
  await write(text);
}

function isSameStore(left: Stats, right: Stats): boolean {
  if (left.isBlockDevice()) return right.isBlockDevice() && left.rdev === right.rdev;
  return left.isFile() && left.dev === right.dev && left.ino === right.ino;
}

function refuseSource(name: string, target: Stats, sources: readonly Stats[]): void {
  if (sources.some((source) => isSameStore(target, source))) {
    throw new Failure(`${name} is also the input, which is never overwritten`);
  }
}

/** A terminal would obey any escape sequence in the data. */
function refuseTerminal(descriptor: number, option: string): void {
  if (!isatty(descriptor)) return;
  throw new Failure(`the output would go to a terminal; name a file with ${option}, or redirect it`);
}

const alreadyExists = (path: string): Failure => new Failure(`${path} already exists; --force overwrites it`);

/** Lets `produce` fill an open file, and closes it. */
async function fill(descriptor: number, name: string, produce: (write: Write) => Promise<void>): Promise<void> {
  try {
    await produce((data) => writeAll(descriptor, data).catch(cannot(`write ${name}`)));
  } finally {
    await closeChecked(descriptor).catch(cannot(`write ${name}`));
  }
}

/** Gives the finished file its name. Unlike a rename, a link cannot replace a file that appeared meanwhile. */
async function publish(temporary: string, path: string, force: boolean): Promise<void> {
  if (force) return rename(temporary, path);
  try {
    await link(temporary, path);
  } catch (error) {
    if (systemCode(error) === "EEXIST" || (await lstat(path).catch(() => undefined))) throw alreadyExists(path);
    // This file system has no hard links.
    await rename(temporary, path);
  }
}

async function writeThroughTemporary(
  { path, force, sources }: Destination,
  produce: (write: Write) => Promise<void>,
): Promise<void> {
  // A symbolic link stays, and the file behind it is replaced.
  const finalPath = await realpath(path).catch(() => path);
  const temporary = join(dirname(finalPath), `.bitloom-${randomBytes(6).toString("hex")}.partial`);
  let isCreated = false;
  const remove = (): void => {
    if (isCreated) rmSync(temporary, { force: true });
  };
  const callOff = onInterruption(remove);
  try {
    // Synchronous, so that no signal is handled between making the file and knowing of it.
    const descriptor = createLike(temporary, sources[0]);
    isCreated = true;
    await fill(descriptor, path, produce);
    await publish(temporary, finalPath, force);
  } finally {
    remove();
    callOff();
  }
}

/** Lets `produce` write to the destination. A file appears under its name only if `produce` succeeds. */
export async function withOutput(destination: Destination, produce: (write: Write) => Promise<void>): Promise<void> {
  const { path, option, force, sources } = destination;
  if (["-", "/dev/stdout", "/dev/fd/1"].includes(path)) {
    refuseTerminal(STANDARD_OUTPUT, option);
    refuseSource("standard output", fstatSync(STANDARD_OUTPUT), sources);
    return produce(writeStandardOutput);
  }
  const existing = await stat(path).catch(() => undefined);
  if (existing?.isDirectory()) throw new Failure(`cannot write ${path}: it is a directory`);
  if (existing) refuseSource(path, existing, sources);
  if (existing && !existing.isFile()) {
    // A device or a pipe, such as /dev/null, is written to and never replaced.
    if (existing.isBlockDevice() && !force) throw alreadyExists(path);
    const descriptor = await promisify(open)(path, "w").catch(cannot(`write ${path}`));
    refuseTerminal(descriptor, option);
    return fill(descriptor, path, produce);
  }
  if (!force && (await lstat(path).catch(() => undefined))) throw alreadyExists(path);
  await writeThroughTemporary(destination, produce).catch(cannot(`write ${path}`));
}
