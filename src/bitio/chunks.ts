/** Room for later chunks, so that tiny ones seldom need new memory. */
const SPARE_BYTES = 1024;

/**
 * `unread` and then a copy of `chunk`, in one array. `isOwn` says that `unread` is the end of an earlier result, after
 * which there may be room. A byte is copied a bounded number of times on average, and none is ever overwritten.
 */
export function joinChunk(unread: Uint8Array, chunk: Uint8Array, isOwn: boolean): Uint8Array {
  const length = unread.length + chunk.length;
  const fits = isOwn && unread.byteOffset + length <= unread.buffer.byteLength;
  const memory = fits ? unread.buffer : new ArrayBuffer(length + unread.length + SPARE_BYTES);
  const joined = new Uint8Array(memory, fits ? unread.byteOffset : 0, length);
  if (!fits) joined.set(unread);
  joined.set(chunk, unread.length);
  return joined;
}
