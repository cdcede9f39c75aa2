import { fchmodSync, fchownSync, fstatSync, openSync, type Stats } from "node:fs";

const OWNER_ONLY = 0o600;
const READ_AND_WRITE = 0o666;

/** The mode for a copy of a file. In another group, it lets in only those whom both the group and "others" let in. */
export function modeOfCopy(sourceMode: number, hasSameGroup: boolean): number {
  const mode = (sourceMode & READ_AND_WRITE) | OWNER_ONLY;
  if (hasSameGroup) return mode;
  const common = (mode >> 3) & mode & 0o7;
  return OWNER_ONLY | (common << 3) | common;
}

/** Only root may give a file to a group that they are not in, and some file systems have no groups or modes. */
function attempt(change: () => void): void {
  try {
    change();
  } catch {
    // The file stays as private as it was.
  }
}

/** Creates a file that is at no moment more readable to others than `source`, and returns its descriptor. */
export function createLike(path: string, source: Stats | undefined): number {
  if (!source || !lendsPermissions(source)) return openSync(path, "wx", READ_AND_WRITE);
  const descriptor = openSync(path, "wx", OWNER_ONLY);
  attempt(() => fchownSync(descriptor, -1, source.gid));
  attempt(() => {
    const hasSameGroup = fstatSync(descriptor).gid === source.gid;
    fchmodSync(descriptor, modeOfCopy(source.mode, hasSameGroup) & ~process.umask());
  });
  return descriptor;
}

/** A pipe's or a terminal's permissions say nothing of who may read the data. */
export function lendsPermissions(source: Stats): boolean {
  return source.isFile() || source.isBlockDevice();
}
