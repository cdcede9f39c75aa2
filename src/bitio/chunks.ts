/**
 * `unread` and then a copy of `chunk`, in one array. `isOwn` says that `unread` is the end of an earlier result, after
 * which there may be room. A byte is copied a bounded number of times on average, and none is ever overwritten.
 */
export function joinChunk(unread: Uint8Array, chunk: Uint8Array, isOwn: boolean): Uint8Array {
  const length = unread.length + chunk.length;
  let joined = unread;
  if (!isOwn || unread.byteOffset + length > unread.buffer.byteLength) {
    joined = new Uint8Array(2 * length);
    joined.set(unread);
  }
  joined = new Uint8Array(joined.buffer, joined.byteOffset, length);
  joined.set(chunk, unread.length);
  return joined;
}
