/**
 * `unread` and then a copy of `chunk`, in one array. `isOwn` says that `unread` is the end of an earlier result, after
 * which there may be room. A byte is copied a bounded number of times on average, and none is ever overwritten.
 */
export function joinChunk(unread: Uint8Array, chunk: Uint8Array, isOwn: boolean): Uint8Array {
  const length = unread.length + chunk.length;
  const fits = isOwn && unread.byteOffset + length <= unread.buffer.byteLength;
  const joined = fits
    ? new Uint8Array(unread.buffer, unread.byteOffset, length)
    : new Uint8Array(2 * length).subarray(0, length);
  if (!fits) joined.set(unread);
  joined.set(chunk, unread.length);
  return joined;
}
