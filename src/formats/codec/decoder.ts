import { type ByteSource, toBytes, viewOf } from "../../bitio/arguments.js";
import type { DecoderCore } from "./decoder-core.js";
import type { Steps } from "./steps.js";

export type { DecodeOptions } from "./decoder-core.js";

/** The most that one `pull` gives. */
export const PIECE_LENGTH = 65536;

/** The least room that the output buffer has beyond its history once it is fully grown. */
const LEAST_ROOM = 262144;

const LEAST_INPUT_BUFFER = 1024;

/**
 * What the incremental decompressors have in common. `push` compressed chunks, and `pull` or iterate to get the
 * output. The result does not depend on how the input is cut.
 */
export class Decoder implements Iterable<Uint8Array<ArrayBuffer>> {
  /** @internal */ readonly core: DecoderCore;
  private readonly steps: Steps;
  /** How many bytes of output the caller has had. */
  private delivered = 0;

  /** @internal */
  constructor(core: DecoderCore) {
    this.core = core;
    core.input = core.output = new Uint8Array(0);
    core.inputView = core.outputView = viewOf(core.output);
    core.makeRoom = (_core, count, history) => this.slide(count, history);
    this.steps = core.decode();
  }

  /**
   * Whether the stream is complete and valid, and all its output has been pulled. Where another gzip member or zstd
   * frame could follow, that is known only after `end`.
   */
  get done(): boolean {
    const { core } = this;
    return core.streamLength >= 0 && !core.failure && this.delivered === core.outputLength;
  }

  /** How many bytes of input have been decoded. Once `done`, the length of the stream without what follows it. */
  get bytesRead(): number {
    const { core } = this;
    return core.streamLength < 0 ? core.inputBase + core.inputAt : core.streamLength;
  }

  /** Adds compressed bytes. They are copied, so the chunk may be reused at once. */
  push(chunk: ByteSource): void {
    const { core } = this;
    const bytes = toBytes("chunk", chunk);
    if (core.ended) throw new TypeError("push is not allowed after end");
    if (core.finished) return;
    if (core.inputEnd + bytes.length > core.input.length) {
      // Room for as much again as is moved keeps the moving linear.
      const unread = core.input.subarray(core.inputAt, core.inputEnd);
      const size = Math.max(2 * unread.length + bytes.length, LEAST_INPUT_BUFFER);
      if (size > core.input.length) {
        core.input = new Uint8Array(size);
        core.inputView = viewOf(core.input);
      }
      core.input.set(unread);
      core.inputBase += core.inputAt;
      core.inputAt = 0;
      core.inputEnd = unread.length;
    }
    core.input.set(bytes, core.inputEnd);
    core.inputEnd += bytes.length;
  }

  /** Says that there is no more input. Go on pulling: only then does a stream that was cut short fail. */
  end(): void {
    this.core.ended = true;
  }

  /**
   * The next piece of output, of at most 64 KiB, or `undefined` when the decoder needs input or is done. Bad input
   * throws a `DecodeError` once all the output before the fault has been pulled, and again at every later call.
   */
  pull(): Uint8Array<ArrayBuffer> | undefined {
    const count = Math.min(this.ready(), PIECE_LENGTH);
    if (count === 0) return undefined;
    const start = this.delivered - this.core.outputBase;
    this.delivered += count;
    return this.core.output.slice(start, start + count);
  }

  /** Pulls the pieces that are ready. */
  *[Symbol.iterator](): Iterator<Uint8Array<ArrayBuffer>> {
    for (let piece = this.pull(); piece; piece = this.pull()) yield piece;
  }

  /** @internal Decodes what it can, and drops the output. */
  drain(): void {
    for (let count = this.ready(); count > 0; count = this.ready()) this.delivered += count;
  }

  /** Decodes until there is output that the caller has not had, and returns its length. */
  private ready(): number {
    const { core } = this;
    while (this.delivered === core.outputLength && !core.finished) {
      if (core.step(this.steps)) break;
    }
    const count = core.outputLength - this.delivered;
    if (count === 0 && core.failure) throw core.failure;
    return count;
  }

  /** Drops the output that is neither history nor still to be pulled. The buffer grows only as output comes. */
  private slide(count: number, history: number): void {
    const { core } = this;
    const { output, outputAt } = core;
    const start = Math.max(0, Math.min(outputAt - history, this.delivered - core.outputBase));
    const needed = outputAt - start + count;
    // With a quarter more than the history, each byte is moved at most four times.
    const size = Math.min(4 * needed, history + Math.max(Math.ceil(history / 4), LEAST_ROOM) + count);
    if (needed > output.length || size > output.length * 1.125) {
      core.replaceOutput(Math.max(needed, size), output.subarray(start, outputAt));
    } else {
      output.copyWithin(0, start, outputAt);
    }
    core.outputBase += start;
    core.outputAt -= start;
  }
}
