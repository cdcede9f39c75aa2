import { type ByteSource, mustBe, toBytes } from "../../bitio/arguments.js";
import type { DecodeError } from "../../bitio/errors.js";
import { LsbReader } from "../../bitio/readers/lsb-reader.js";
import type { DecoderCore } from "./decoder-core.js";
import type { Steps } from "./steps.js";

export type { DecodeOptions } from "./decoder-core.js";

/** The most that one `pull` gives. */
export const PIECE_LENGTH = 65536;

/** The least room that the output buffer has beyond its history once it is fully grown. */
const LEAST_ROOM = 262144;

/** Input that comes after the stream has ended is kept up to this length, so that skipping it takes constant memory. */
const MAX_LATE_INPUT = 16777216;

/** How much of the start of the input is kept, to tell which format it is in if it fails. */
const HEAD_LENGTH = 64;

/**
 * What the incremental decompressors have in common. `push` compressed chunks, and `pull` or iterate to get the
 * output. The result does not depend on how the input is cut.
 */
export class Decoder implements Iterable<Uint8Array<ArrayBuffer>> {
  /** @internal */ readonly core: DecoderCore;
  /** @internal Whether the user holds the decoder, and not just a Web Stream around it. */
  canRestart = true;
  private steps!: Steps;
  /** How many bytes of output the caller has had. */
  private delivered = 0;
  private readonly head = new Uint8Array(HEAD_LENGTH);
  private inputLength = 0;
  private lateInputLength = 0;
  private isDecoding = false;

  /** @internal */
  constructor(core: DecoderCore) {
    if (core.callersOutput?.length === 0) throw new RangeError(mustBe("output.length", "at least 1", 0));
    this.core = core;
    core.output = new Uint8Array(0);
    core.makeRoom = (_core, count, history) => this.slide(count, history);
    this.start();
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
    return core.streamLength < 0 ? core.reader.bytePosition : core.streamLength;
  }

  /**
   * Once `done`, a copy of the bytes that were pushed after the end of the stream; until then, none. A `RangeError`
   * says that over 16 MiB came after the end was found, and were dropped.
   */
  unusedBytes(): Uint8Array<ArrayBuffer> {
    const { core } = this;
    if (!this.done) return new Uint8Array(0);
    if (this.lateInputLength > MAX_LATE_INPUT) {
      throw new RangeError(mustBe("the input after the end", `at most ${MAX_LATE_INPUT} bytes`, this.lateInputLength));
    }
    // Of what follows the stream, only zeros have been read.
    const unused = new Uint8Array(this.inputLength - core.streamLength);
    unused.set(core.peekBytes(core.available), unused.length - core.available);
    return unused;
  }

  /** Adds compressed bytes. They are copied, so the chunk may be reused at once. */
  push(chunk: ByteSource): void {
    const { core, inputLength } = this;
    const bytes = toBytes("chunk", chunk);
    if (core.ended) throw new TypeError("push is not allowed after end");
    if (core.failure) return;
    for (let at = inputLength; at < Math.min(HEAD_LENGTH, inputLength + bytes.length); at++) {
      this.head[at] = bytes[at - inputLength];
    }
    this.inputLength += bytes.length;
    if (core.streamLength >= 0) this.lateInputLength += bytes.length;
    if (!core.finished || this.lateInputLength <= MAX_LATE_INPUT) core.reader.append(bytes);
  }

  /** Starts on a new stream, with the same options. Input and output that are left of the old one are dropped. */
  restart(): void {
    this.checkIdle("restart");
    this.start();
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
    const { core } = this;
    const target = core.callersOutput;
    const count = Math.min(this.ready(), PIECE_LENGTH, target?.length ?? PIECE_LENGTH);
    if (count === 0) return undefined;
    const start = this.delivered - core.outputBase;
    this.delivered += count;
    if (!target) return core.output.slice(start, start + count);
    target.set(core.output.subarray(start, start + count));
    return target.subarray(0, count);
  }

  /** Pulls the pieces that are ready. */
  *[Symbol.iterator](): Iterator<Uint8Array<ArrayBuffer>> {
    for (let piece = this.pull(); piece; piece = this.pull()) yield piece;
  }

  /** @internal Decodes what it can, and drops the output. */
  drain(): void {
    for (let count = this.ready(); count > 0; count = this.ready()) this.delivered += count;
  }

  private checkIdle(method: string): void {
    if (this.isDecoding) throw new TypeError(`${method} is not allowed in a callback of the same decoder`);
  }

  private start(): void {
    const { core } = this;
    core.reader = new LsbReader(new Uint8Array(0));
    core.ended = core.finished = false;
    core.failure = undefined;
    core.streamLength = -1;
    core.outputAt = core.outputBase = this.delivered = this.inputLength = this.lateInputLength = 0;
    this.steps = core.decode();
  }

  /** Decodes until there is output that the caller has not had, and returns its length. */
  private ready(): number {
    const { core } = this;
    while (this.delivered === core.outputLength && !core.finished) {
      this.checkIdle("pull");
      this.isDecoding = true;
      const awaited = core.step(this.steps);
      this.isDecoding = false;
      if (core.failure) this.explainFailure();
      if (awaited) break;
    }
    const count = core.outputLength - this.delivered;
    if (count === 0 && core.failure) throw core.failure;
    return count;
  }

  private explainFailure(): void {
    const { core } = this;
    const isFollowed = this.canRestart && (core.failure as DecodeError).code === "trailing-data";
    const head = this.head.subarray(0, this.inputLength);
    core.explainFailure(head, isFollowed ? "restart() then reads another stream" : undefined);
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
