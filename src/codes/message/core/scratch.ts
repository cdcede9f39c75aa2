// Values that are written only to be compared, compressed or read back.
import { LsbReader } from "../../../bitio/readers/lsb-reader.js";
import type { BitReader } from "../../../bitio/readers/reader.js";
import { LsbWriter } from "../../../bitio/writers/lsb-writer.js";
import type { BitWriter } from "../../../bitio/writers/writer.js";

type Put<T> = (writer: BitWriter, value: T) => void;

interface Scratch {
  writer: LsbWriter;
  reader: LsbReader;
}

/** A larger scratch writer is left to the garbage collector. */
const MAX_SPARE_CAPACITY = 4096;

let spare: Scratch | undefined;

/** Lends an empty writer to `use`. A call from inside `use` gets another. */
export function withScratch<R>(use: (scratch: Scratch) => R): R {
  const scratch = spare ?? { writer: new LsbWriter(), reader: new LsbReader(new Uint8Array(0)) };
  spare = undefined;
  scratch.writer.reset();
  const result = use(scratch);
  if (scratch.writer.capacity <= MAX_SPARE_CAPACITY) spare = scratch;
  return result;
}

/** Writes `value` and marks its end, so that the same bytes mean the same bits. */
function putMarked<T>(writer: LsbWriter, put: Put<T>, value: T): void {
  put(writer, value);
  writer.writeBits(1, 8 - writer.pendingBits);
}

/** What a reader gets for `value`. */
export function rewritten<T>({ put, take }: { put: Put<T>; take(reader: BitReader): T }, value: T): T {
  return withScratch(({ writer, reader }) => {
    put(writer, value);
    writer.writeBits(0, 8 - writer.pendingBits);
    reader.reset(writer.bytes);
    return take(reader);
  });
}

/** Whether the two are written as the same bits. If one cannot be written, the write that follows says why. */
export function isWrittenAlike<T>(put: Put<T>, value: T, baseline: T): boolean {
  return withScratch(({ writer }) => {
    let first: number;
    try {
      putMarked(writer, put, value);
      first = writer.at;
      putMarked(writer, put, baseline);
    } catch {
      return false;
    }
    let alike = writer.at === first * 2;
    for (let index = 0; alike && index < first; index++) alike = writer.bytes[index] === writer.bytes[first + index];
    return alike;
  });
}

/** The bits of `value`, for `isWrittenAs`. */
export function formOf<T>(put: Put<T>, value: T): Uint8Array {
  return withScratch(({ writer }) => {
    putMarked(writer, put, value);
    return writer.finish();
  });
}

/** Whether `value` can be written, and is written as one of `forms`. */
export function isWrittenAs<T>(put: Put<T>, value: T, forms: readonly Uint8Array[]): boolean {
  return withScratch(({ writer }) => {
    try {
      putMarked(writer, put, value);
    } catch {
      return false;
    }
    const { bytes, at } = writer;
    return forms.some((form) => form.length === at && form.every((byte, index) => byte === bytes[index]));
  });
}
