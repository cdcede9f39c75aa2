import type { BitReader } from "./readers/reader.js";

/**
 * What a run of reads is.
 * - `"code"`: one value, under a name.
 * - `"stretch"`: a part of a function, under a name.
 * - `"part"`: a length or a flag. It is listed beside named fields, and otherwise goes into the leaf of its value.
 * - `"value"`: one value that nobody has named. The "name" may say what kind it is.
 */
export type Role = "code" | "stretch" | "part" | "value";

/** What an inspection puts on a reader, to hear the names of what is read. No other reader has one. */
export interface Watcher {
  /** Gives `read(reader, argument)`, and lists all that it reads under `name`. A number is an element's index. */
  list<R extends BitReader, A, T>(
    reader: R,
    name: string | number,
    role: Role,
    read: (reader: R, argument: A) => T,
    argument?: A,
  ): T;
}

/** Hears of the streams that a decoder opens for itself, as they may lie in the inspected input. */
export interface StreamListener {
  /** `reader` was given `bytes`. */
  opened(reader: BitReader, bytes: Uint8Array): void;
  /** `bytes` start with a stream whose bits belong to no one symbol. It takes them all, unless `coder` says less. */
  openedCoded(kind: string, bytes: Uint8Array, coder?: { readonly bytesRead: number }): void;
  /** The error that is on its way now counts from `bitOffset` bits before its stream. */
  movedError(bitOffset: number): void;
}

/** Has a listener only while `inspectWith` runs a decoder. */
export const inspecting: { listener: StreamListener | undefined } = { listener: undefined };

/** Gives `decode()`, which reads all of `bytes`. An inspection lists them as one leaf, whatever streams it opens. */
export function asOneLeaf<T>(kind: string, bytes: Uint8Array, decode: () => T): T {
  const { listener } = inspecting;
  listener?.openedCoded(kind, bytes);
  inspecting.listener = undefined;
  try {
    return decode();
  } finally {
    inspecting.listener = listener;
  }
}
