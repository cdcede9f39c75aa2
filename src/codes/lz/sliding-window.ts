/** Lets a short message follow a dictionary with no second allocation. */
const SPARE_ROOM = 1024;

/** A buffer that holds the bytes still to be parsed, and enough history before them. It grows only as it fills. */
export class SlidingWindow {
  bytes: Uint8Array = new Uint8Array(0);
  /** Where the history ends and the waiting bytes begin. */
  start = 0;
  end = 0;
  private readonly windowSize: number;
  private readonly capacity: number;

  /** At most `chunkSize` bytes may wait at a time. */
  constructor(windowSize: number, chunkSize: number, dictionary: Uint8Array | undefined) {
    this.windowSize = windowSize;
    // Sliding costs a pass over the window, so a window's worth of input comes between two.
    this.capacity = 2 * windowSize + 2 * chunkSize;
    if (dictionary === undefined) return;
    this.append(dictionary.subarray(Math.max(0, dictionary.length - windowSize)));
    this.start = this.end;
  }

  /** Copies `piece` in. Returns how many old bytes were dropped to make room, which the finder must be told. */
  append(piece: Uint8Array): number {
    let dropped = 0;
    if (this.end + piece.length > this.capacity) {
      dropped = this.start - this.windowSize;
      this.bytes.copyWithin(0, dropped, this.end);
      this.start -= dropped;
      this.end -= dropped;
    }
    const end = this.end + piece.length;
    if (end > this.bytes.length) {
      const larger = new Uint8Array(Math.min(this.capacity, Math.max(end + SPARE_ROOM, 2 * this.end)));
      larger.set(this.bytes.subarray(0, this.end));
      this.bytes = larger;
    }
    this.bytes.set(piece, this.end);
    this.end = end;
    return dropped;
  }
}
