import { type ByteSource, checkBoolean, checkInteger, checkOptions, toBytes, viewOf } from "../../bitio/arguments.js";
import { DecodeError } from "../../bitio/errors.js";
import { type Steps, truncated } from "./steps.js";

/** What every decompressor takes. */
export interface DecodeOptions {
  /** The preset dictionary that the data was compressed with. */
  dictionary?: ByteSource;
  /** More output than this is refused; an exact fit passes. The default is 1 GiB in one call, and none in streams. */
  maxOutputLength?: number;
  /** The default is `true`. */
  verifyChecksum?: boolean;
  /** Zero padding after the stream always passes; other bytes pass only with this. The default is `false`. */
  allowTrailing?: boolean;
}

/** The most that one `pull` gives. */
export const PIECE_LENGTH = 1 << 16;

/** Bytes past the reserved ones that a copy in whole words may overwrite. */
const OUTPUT_SLACK = 32;

/** The least room that a stream's output buffer has beyond its history once it is fully grown. */
const STREAM_ROOM = 1 << 18;

/** The longest typed array that every engine allows. */
const MAX_BUFFER_LENGTH = 2 ** 32 - 1;

let nothing: DataView<ArrayBuffer> | undefined;
let noBytes: Uint8Array<ArrayBuffer> | undefined;

/**
 * What the incremental decompressors have in common. `push` compressed chunks, and `pull` or iterate to get the
 * output. The result does not depend on how the input is cut.
 */
export abstract class Decoder implements Iterable<Uint8Array<ArrayBuffer>> {
  /** @internal The unread bytes are those from `inputAt` to `inputEnd`. All four may change at a `yield`. */
  input: Uint8Array;
  /** @internal */ inputView: DataView;
  /** @internal */ inputAt = 0;
  /** @internal */ inputEnd = 0;
  /** @internal How many bytes of the stream came before `input[0]`. */ inputBase = 0;
  /** @internal */ ended = false;

  /** @internal What lies before `outputAt` is output. `reserve` may change all three. */
  output: Uint8Array<ArrayBuffer>;
  /** @internal */ outputView: DataView;
  /** @internal */ outputAt = 0;
  /** @internal How many bytes of output came before `output[0]`. Below 0 if the buffer starts with a dictionary. */
  outputBase = 0;
  /** @internal How many bytes of output the caller has had. */ delivered = 0;
  /** @internal In one call the output stays in the buffer, and is not handed out in pieces. */ keepsOutput = false;

  /** @internal */ readonly dictionary: Uint8Array | undefined;
  /** @internal */ readonly verifyChecksum: boolean;
  /** @internal */ readonly allowTrailing: boolean;
  /** @internal −1 for the default. */ outputLimit = -1;

  #steps: Steps | undefined;
  #finished = false;
  #failure: unknown;
  #streamLength = -1;

  constructor(options?: DecodeOptions) {
    const { dictionary, maxOutputLength, verifyChecksum = true, allowTrailing = false } = checkOptions(options);
    this.dictionary = dictionary === undefined ? undefined : toBytes("dictionary", dictionary);
    this.verifyChecksum = checkBoolean("verifyChecksum", verifyChecksum);
    this.allowTrailing = checkBoolean("allowTrailing", allowTrailing);
    if (maxOutputLength !== undefined) {
      this.outputLimit = maxOutputLength === Infinity ? Infinity : checkInteger("maxOutputLength", maxOutputLength, 0);
    }
    noBytes ??= new Uint8Array(0);
    nothing ??= new DataView(noBytes.buffer);
    this.input = this.output = noBytes;
    this.inputView = this.outputView = nothing;
  }

  /**
   * Whether the stream is complete and valid, and all its output has been pulled. Where another gzip member or zstd
   * frame could follow, that is known only after `end`.
   */
  get done(): boolean {
    return this.#streamLength >= 0 && !this.#failure && this.delivered === this.outputLength;
  }

  /** How many bytes of input have been decoded. Once `done`, the length of the stream without what follows it. */
  get bytesRead(): number {
    return this.#streamLength < 0 ? this.inputBase + this.inputAt : this.#streamLength;
  }

  /** Adds compressed bytes. They are copied, so the chunk may be reused at once. */
  push(chunk: ByteSource): void {
    const bytes = toBytes("chunk", chunk);
    if (this.ended) throw new TypeError("push is not allowed after end");
    if (this.#finished) return;
    if (this.inputEnd + bytes.length > this.input.length) {
      // Room for as much again as is moved keeps the moving linear.
      const unread = this.input.subarray(this.inputAt, this.inputEnd);
      const size = Math.max(2 * unread.length + bytes.length, 1024);
      if (size > this.input.length) {
        this.input = new Uint8Array(size);
        this.inputView = viewOf(this.input);
      }
      this.input.set(unread);
      this.inputBase += this.inputAt;
      this.inputAt = 0;
      this.inputEnd = unread.length;
    }
    this.input.set(bytes, this.inputEnd);
    this.inputEnd += bytes.length;
  }

  /** Says that there is no more input. Go on pulling: only then does a stream that was cut short fail. */
  end(): void {
    this.ended = true;
  }

  /**
   * The next piece of output, of at most 64 KiB, or `undefined` when the decoder needs input or is done. Bad input
   * throws a `DecodeError` once all the output before the fault has been pulled, and again at every later call.
   */
  pull(): Uint8Array<ArrayBuffer> | undefined {
    const count = Math.min(this.#ready(), PIECE_LENGTH);
    if (count === 0) return undefined;
    const start = this.delivered - this.outputBase;
    this.delivered += count;
    return this.output.slice(start, start + count);
  }

  /** Pulls the pieces that are ready. */
  *[Symbol.iterator](): Iterator<Uint8Array<ArrayBuffer>> {
    for (let piece = this.pull(); piece; piece = this.pull()) yield piece;
  }

  /** @internal Decodes what it can, and drops the output. */
  drain(): void {
    for (let count = this.#ready(); count > 0; count = this.#ready()) this.delivered += count;
  }

  /** @internal The whole stream, from its first byte to `trailing`. */
  abstract decode(): Steps;

  /** @internal Where the next unread bit lies in the caller's whole input. */
  get bitOffset(): number {
    return (this.inputBase + this.inputAt) * 8;
  }

  /** @internal */
  get available(): number {
    return this.inputEnd - this.inputAt;
  }

  /** @internal */
  get outputLength(): number {
    return this.outputBase + this.outputAt;
  }

  /** @internal How much more output the limit allows. Going past it is noticed at the next `yield`. */
  get outputRoom(): number {
    return (this.outputLimit < 0 ? Infinity : this.outputLimit) - this.outputLength;
  }

  /** @internal Waits for `count` unread bytes. */
  *need(count: number, field: string): Steps {
    while (this.available < count) yield field;
  }

  /** @internal Whether another byte follows. */
  *more(): Steps<boolean> {
    while (this.available === 0 && !this.ended) yield "the input";
    return this.available > 0;
  }

  /** @internal The stream ends here. Checks what follows it. */
  *trailing(): Steps {
    this.#streamLength = this.bytesRead;
    while (!this.allowTrailing && (this.available > 0 || !this.ended) && (yield* this.more())) {
      while (this.inputAt < this.inputEnd && this.input[this.inputAt] === 0) this.inputAt++;
      if (this.available > 0) {
        const found = `byte ${this.input[this.inputAt]} follows the stream`;
        throw new DecodeError("trailing-data", `${found}; only zeros may, without allowTrailing`, this.bitOffset);
      }
    }
  }

  /**
   * @internal Makes room for `count` bytes at `outputAt`, keeping the `history` bytes before it. In one call,
   * `expected` is a guess at the length of the whole output; it is believed up to 16 times what is really needed.
   */
  reserve(count: number, history: number, expected: number = 0): void {
    const { output, outputAt } = this;
    if (outputAt + count + OUTPUT_SLACK <= output.length) return;
    const start = this.keepsOutput ? 0 : Math.max(0, Math.min(outputAt - history, this.delivered - this.outputBase));
    const needed = outputAt - start + count + OUTPUT_SLACK;
    let size: number;
    if (this.keepsOutput) {
      const guess = expected >= this.outputLength + count ? expected - this.outputBase + OUTPUT_SLACK : 2 * needed;
      size = Math.min(guess, 16 * needed, needed + Math.max(0, this.outputRoom));
    } else {
      // A quarter more than the history: each byte is then moved at most four times.
      size = Math.min(4 * needed, history + Math.max(history / 4, STREAM_ROOM) + count + OUTPUT_SLACK);
    }
    if (needed > output.length || size > output.length * 1.125) {
      this.output = this.#allocate(Math.max(needed, Math.min(Math.ceil(size), MAX_BUFFER_LENGTH)));
      this.outputView = viewOf(this.output);
      this.output.set(output.subarray(start, outputAt));
    } else {
      output.copyWithin(0, start, outputAt);
    }
    this.outputBase += start;
    this.outputAt -= start;
  }

  #allocate(size: number): Uint8Array<ArrayBuffer> {
    try {
      return new Uint8Array(size);
    } catch {
      throw new DecodeError("output-limit", `there is no memory for ${size} bytes of output`, this.bitOffset);
    }
  }

  /** Decodes until there is output that the caller has not had, and returns its length. */
  #ready(): number {
    let waits = false;
    while (this.delivered === this.outputLength && !this.#finished && !waits) waits = this.#step();
    const count = this.outputLength - this.delivered;
    if (count === 0 && this.#failure) throw this.#failure;
    return count;
  }

  /** Runs to the next `yield`. Returns whether the decoder waits for input. */
  #step(): boolean {
    let field: string | undefined;
    try {
      this.#steps ??= this.decode();
      const step = this.#steps.next();
      if (step.done) this.#finished = true;
      else field = step.value;
      if (field && this.ended) throw truncated(field, this.bitOffset);
    } catch (error) {
      this.#failure = error;
      this.#finished = true;
    }
    // This comes first in the stream, so it outranks any fault that the same step met later.
    if (this.outputRoom < 0) {
      this.outputAt += this.outputRoom;
      const message = `the output is longer than maxOutputLength, which is ${this.outputLimit}`;
      this.#failure = new DecodeError("output-limit", message, this.bitOffset);
      this.#finished = true;
    }
    return field !== undefined;
  }
}
