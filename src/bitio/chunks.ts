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

/** The pieces as one array: a new one, unless there is just one piece. */
export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array {
  if (pieces.length === 1) return pieces[0];
  const joined = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let length = 0;
  for (const piece of pieces) {
    joined.set(piece, length);
    length += piece.length;
  }
  return joined;
}
