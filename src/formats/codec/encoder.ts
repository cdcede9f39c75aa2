import { type ByteSource, toBytes, viewOf } from "../../bitio/arguments.js";
import { LsbWriter } from "../../bitio/writers/lsb-writer.js";
import { MAX_SPAN } from "../../codes/lz/sequences.js";
import { SlidingWindow } from "../../codes/lz/sliding-window.js";

/** What follows a chunk: more input, a flush, or the end of the stream. */
export type ChunkEnding = "more" | "flush" | "finish";

export interface EncoderLayout {
  /** How much history a chunk needs before it: 0 for a format that keeps its own. */
  windowSize: number;
  /** How many bytes are compressed at a time. */
  chunkSize: number;
  /** The history of the first chunk. It is copied. */
  dictionary?: Uint8Array;
}

/** A larger output buffer is not kept for the next stream. */
const MAX_SPARE_CAPACITY = 0x100000;

/** The writer of the stream that ended last. Growing a new one takes longer than compressing a short input. */
let spareWriter: LsbWriter | undefined;

function borrowWriter(): LsbWriter {
  const writer = spareWriter ?? new LsbWriter();
  spareWriter = undefined;
  writer.reset();
  return writer;
}

function giveBackWriter(writer: LsbWriter): void {
  if (writer.capacity > MAX_SPARE_CAPACITY) {
    writer.bytes = new Uint8Array(0);
    writer.view = viewOf(writer.bytes);
  }
  spareWriter = writer;
}

/**
 * An incremental compressor, in constant memory. Each method returns the bytes that are ready, which may be none, and
 * which the caller owns. The output depends on the data and on the flushes, never on how the input was cut.
 */
export abstract class Encoder {
  /** @internal Where the format writes. The bytes past its position may be another stream's. */
  readonly writer: LsbWriter = borrowWriter();
  /** @internal How much input came before the chunk in hand. */
  bytesEncoded = 0;
  /** @internal Whether `finish` has been called. */
  finished = false;
  private readonly window: SlidingWindow;
  private readonly chunkSize: number;

  /** @internal */
  constructor({ windowSize, chunkSize, dictionary }: EncoderLayout) {
    this.window = new SlidingWindow(windowSize, chunkSize, dictionary);
    this.chunkSize = chunkSize;
  }

  /** Takes more input. The caller may reuse `chunk` at once. */
  push(chunk: ByteSource): Uint8Array<ArrayBuffer> {
    this.checkOpen("push");
    this.take(toBytes("chunk", chunk));
    return this.readyBytes();
  }

  /** Returns all that a decoder needs to give back the input so far. The stream goes on, and keeps its history. */
  flush(): Uint8Array<ArrayBuffer> {
    this.checkOpen("flush");
    this.encodeWaiting("flush");
    return this.readyBytes();
  }

  /** Takes the last of the input, if there is any, and ends the stream. */
  finish(chunk?: ByteSource): Uint8Array<ArrayBuffer> {
    this.checkOpen("finish");
    const bytes = chunk === undefined ? new Uint8Array(0) : toBytes("chunk", chunk);
    this.finished = true;
    if (this.window.end === 0 && bytes.length <= MAX_SPAN) {
      // All the input is here, so it needs no copy.
      let start = 0;
      for (; bytes.length - start > this.chunkSize; start += this.chunkSize) {
        this.encode(bytes, start, start + this.chunkSize, "more");
      }
      this.encode(bytes, start, bytes.length, "finish");
    } else {
      this.take(bytes);
      this.encodeWaiting("finish");
    }
    const last = this.writer.bytes.slice(0, this.writer.at);
    giveBackWriter(this.writer);
    return last;
  }

  /**
   * @internal Compresses `bytes` from `start` to `end` into `writer`. The history lies before `start`. A chunk that
   * ends in `"more"` is full and is not the last; the others may be empty.
   */
  abstract encodeChunk(bytes: Uint8Array, start: number, end: number, ending: ChunkEnding): void;

  /** @internal The buffer has lost its first `amount` bytes. */
  abstract slide(amount: number): void;

  private take(bytes: Uint8Array): void {
    const { window, chunkSize } = this;
    for (let at = 0; at < bytes.length; ) {
      // A full chunk waits for one more byte, as until then it may be the last.
      if (window.end - window.start === chunkSize) this.encodeWaiting("more");
      const length = Math.min(bytes.length - at, chunkSize - (window.end - window.start));
      const dropped = window.append(length === bytes.length ? bytes : bytes.subarray(at, at + length));
      if (dropped > 0) this.slide(dropped);
      at += length;
    }
  }

  private encodeWaiting(ending: ChunkEnding): void {
    const { window } = this;
    this.encode(window.bytes, window.start, window.end, ending);
    window.start = window.end;
  }

  private encode(bytes: Uint8Array, start: number, end: number, ending: ChunkEnding): void {
    this.encodeChunk(bytes, start, end, ending);
    this.bytesEncoded += end - start;
  }

  private readyBytes(): Uint8Array<ArrayBuffer> {
    let ready: Uint8Array<ArrayBuffer> | undefined;
    if (this.writer.at > 0) {
      this.writer.flush((bytes) => {
        ready = bytes;
      });
    }
    return ready ?? new Uint8Array(0);
  }

  private checkOpen(method: string): void {
    if (this.finished) throw new TypeError(`${method} is not allowed after finish`);
  }
}
