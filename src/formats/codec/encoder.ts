import { type ByteSource, toBytes, viewOf } from "../../bitio/arguments.js";
import { LsbWriter } from "../../bitio/writers/lsb-writer.js";

/** What follows a chunk: more input, a flush, or the end of the stream. */
export type ChunkEnding = "more" | "flush" | "finish";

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
  /** How many bytes are compressed at a time. */
  private readonly chunkSize: number;
  /** The start of the next chunk. The buffer grows only as it fills. */
  private waiting = new Uint8Array(0);
  private waitingLength = 0;

  /** @internal */
  constructor(chunkSize: number) {
    this.chunkSize = chunkSize;
  }

  /** Takes more input. The caller may reuse `chunk` at once. */
  push(chunk: ByteSource): Uint8Array<ArrayBuffer> {
    this.checkOpen("push");
    const bytes = toBytes("chunk", chunk);
    this.hold(bytes, this.encodeFullChunks(bytes), bytes.length);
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
    const start = this.encodeFullChunks(bytes);
    if (this.waitingLength === 0) {
      this.encode(start === 0 ? bytes : bytes.subarray(start), bytes.length - start, "finish");
    } else {
      this.hold(bytes, start, bytes.length);
      this.encodeWaiting("finish");
    }
    const last = this.writer.bytes.slice(0, this.writer.at);
    giveBackWriter(this.writer);
    return last;
  }

  /**
   * @internal Compresses `bytes` from `start` to `end` into `writer`. The format keeps its own history. A chunk that
   * ends in `"more"` is full and is not the last; the others may be empty.
   */
  abstract encodeChunk(bytes: Uint8Array, start: number, end: number, ending: ChunkEnding): void;

  /** Returns where the rest of `bytes` starts. A full chunk waits for one more byte, as until then it may be the last. */
  private encodeFullChunks(bytes: Uint8Array): number {
    const { chunkSize, waitingLength } = this;
    let start = 0;
    if (waitingLength > 0 && waitingLength + bytes.length > chunkSize) {
      start = chunkSize - waitingLength;
      this.hold(bytes, 0, start);
      this.encodeWaiting("more");
    }
    for (; bytes.length - start > chunkSize; start += chunkSize) {
      this.encode(bytes.subarray(start, start + chunkSize), chunkSize, "more");
    }
    return start;
  }

  private hold(bytes: Uint8Array, start: number, end: number): void {
    const length = this.waitingLength + end - start;
    if (length > this.waiting.length) {
      const larger = new Uint8Array(Math.min(this.chunkSize, Math.max(length, 2 * this.waiting.length)));
      larger.set(this.waiting);
      this.waiting = larger;
    }
    this.waiting.set(end - start === bytes.length ? bytes : bytes.subarray(start, end), this.waitingLength);
    this.waitingLength = length;
  }

  private encodeWaiting(ending: ChunkEnding): void {
    this.encode(this.waiting, this.waitingLength, ending);
    this.waitingLength = 0;
  }

  private encode(bytes: Uint8Array, length: number, ending: ChunkEnding): void {
    this.encodeChunk(bytes, 0, length, ending);
    this.bytesEncoded += length;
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
