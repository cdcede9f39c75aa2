import { type ByteSource, checkBoolean, toBytes } from "../../bitio/arguments.js";
import { joinBytes } from "../../bitio/chunks.js";
import { type Decoder, PIECE_LENGTH } from "./decoder.js";
import { Turns } from "./turns.js";

/** The two ends of a Web Streams transform, as `pipeThrough` takes them. */
export interface ByteStreamPair {
  readonly readable: ReadableStream<Uint8Array<ArrayBuffer>>;
  readonly writable: WritableStream<ByteSource>;
}

/** What the Web Stream encoders take beside their format's options. */
export interface StreamOptions {
  /** Whether each chunk can be decoded as soon as it is written, as server-sent events need. The default is `false`. */
  flush?: boolean;
}

/** Output that is computed only as it is asked for. */
type Pieces = Iterator<Uint8Array<ArrayBuffer>, void>;

/**
 * A `TransformStream` must queue all of a chunk's output at once, which a bomb turns into gigabytes. Here a write
 * stays pending until the reader has taken its output, a piece for each read.
 */
function streamPair(outputOf: (chunk: Uint8Array) => Pieces, lastOutput: () => Pieces): ByteStreamPair {
  let reading: ReadableStreamDefaultController<Uint8Array<ArrayBuffer>>;
  let writing: WritableStreamDefaultController;
  const turns = new Turns();
  let wanted = false;
  let stop: { reason: unknown } | undefined;
  let wake = (): void => {};

  function halt(reason: unknown): void {
    stop ??= { reason };
    reading.error(reason);
    wake();
  }

  async function send(makePieces: () => Pieces): Promise<void> {
    try {
      const pieces = makePieces();
      for (let piece = pieces.next(); !piece.done; piece = pieces.next()) {
        if (turns.isDue()) await turns.take();
        const isEmpty = piece.value.length === 0;
        // Erroring a stream drops its queue, so a piece goes only to a read that waits for it.
        while (!isEmpty && !wanted && !stop) await new Promise<void>((resolve) => (wake = resolve));
        if (stop) throw stop.reason;
        if (isEmpty) continue;
        wanted = false;
        reading.enqueue(piece.value);
      }
    } catch (error) {
      halt(error);
      throw error;
    }
  }

  const readable = new ReadableStream<Uint8Array<ArrayBuffer>>(
    {
      start(controller) {
        reading = controller;
      },
      pull() {
        wanted = true;
        wake();
      },
      cancel(reason) {
        halt(reason);
        writing.error(reason);
      },
    },
    { highWaterMark: 0 },
  );
  const writable = new WritableStream<ByteSource>({
    start(controller) {
      writing = controller;
      // `abort` is not called while a write is pending, and that write may be waiting for a reader.
      controller.signal?.addEventListener("abort", () => halt(controller.signal.reason));
    },
    write: (chunk) => send(() => outputOf(toBytes("chunk", chunk))),
    async close() {
      await send(lastOutput);
      if (!stop) reading.close();
    },
    abort: halt,
  });
  return { readable, writable };
}

interface ChunkEncoder {
  push(chunk: Uint8Array): Uint8Array<ArrayBuffer>;
  flush(): Uint8Array<ArrayBuffer>;
  finish(): Uint8Array<ArrayBuffer>;
}

/** Web Streams around an incremental encoder. */
export function encoderStream(encoder: ChunkEncoder, options?: StreamOptions): ByteStreamPair {
  const flushes = checkBoolean("flush", options?.flush ?? false);
  return streamPair(
    function* (chunk) {
      for (let at = 0; at < chunk.length; at += PIECE_LENGTH) {
        const ready = encoder.push(chunk.subarray(at, at + PIECE_LENGTH));
        yield flushes && at + PIECE_LENGTH >= chunk.length ? joined(ready, encoder.flush()) : ready;
      }
    },
    function* () {
      yield encoder.finish();
    },
  );
}

/** A short chunk's output comes in one read, its stream's header included. */
function joined(first: Uint8Array<ArrayBuffer>, second: Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer> {
  return first.length === 0 ? second : (joinBytes([first, second]) as Uint8Array<ArrayBuffer>);
}

/** Web Streams around an incremental decoder. */
export function decoderStream(decoder: Decoder): ByteStreamPair {
  decoder.core.callersOutput = undefined;
  decoder.canRestart = false;
  return streamPair(
    function* (chunk) {
      for (let at = 0; at < chunk.length; at += PIECE_LENGTH) {
        decoder.push(chunk.subarray(at, at + PIECE_LENGTH));
        yield* decoder;
        // Input that gives no output takes time too.
        yield new Uint8Array(0);
      }
    },
    function* () {
      decoder.end();
      yield* decoder;
    },
  );
}
