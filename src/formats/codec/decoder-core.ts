import { type ByteSource, checkBoolean, checkInteger, checkOptions, toBytes, viewOf } from "../../bitio/arguments.js";
import { DecodeError } from "../../bitio/errors.js";
import { type Steps, truncated } from "./steps.js";

/** What every decompressor takes. */
export interface DecodeOptions {
  /** The preset dictionary that the data was compressed with. It is not copied, so it must not change while in use. */
  dictionary?: ByteSource;
  /** More output than this is refused; an exact fit passes. The default is 1 GiB in one call, and none in streams. */
  maxOutputLength?: number;
  /** Whether checksums are computed and compared. The default is `true`. */
  verifyChecksum?: boolean;
  /** Zero padding after the stream always passes; other bytes pass only with this. The default is `false`. */
  allowTrailing?: boolean;
}

/**
 * What a format's decoder extends. It is run by `decodeAll` or by a `Decoder`, which give it its buffers, so that a
 * bundle needs only the one that it uses.
 */
export abstract class DecoderCore {
  /** The unread bytes are those from `inputAt` to `inputEnd`. All four may change at a `yield`. */
  input!: Uint8Array;
  inputView!: DataView;
  inputAt = 0;
  inputEnd = 0;
  /** How many bytes of the stream came before `input[0]`. */
  inputBase = 0;
  ended = false;

  /** What lies before `outputAt` is output. `reserve` may change all three. */
  output!: Uint8Array<ArrayBuffer>;
  outputView!: DataView;
  outputAt = 0;
  /** How many bytes of output came before `output[0]`. */
  outputBase = 0;
  /** Whether the whole stream is decoded in one call, with no stop for the caller. */
  isOneCall = false;
  /** `reserve`, once the buffer is known to be too full. */
  makeRoom!: (core: DecoderCore, count: number, history: number, expected: number) => void;

  readonly dictionary: Uint8Array | undefined;
  readonly verifyChecksum: boolean;
  readonly allowTrailing: boolean;
  outputLimit: number | undefined;

  finished = false;
  failure: unknown;
  /** Set where the stream ends. */
  streamLength = -1;

  constructor(options?: DecodeOptions) {
    const { dictionary, maxOutputLength: limit, verifyChecksum = true, allowTrailing = false } = checkOptions(options);
    this.dictionary = dictionary === undefined ? dictionary : toBytes("dictionary", dictionary);
    this.verifyChecksum = checkBoolean("verifyChecksum", verifyChecksum);
    this.allowTrailing = checkBoolean("allowTrailing", allowTrailing);
    this.outputLimit = limit === undefined || limit === Infinity ? limit : checkInteger("maxOutputLength", limit, 0);
  }

  /** The whole stream, from its first byte to `trailing`. */
  abstract decode(): Steps;

  /** Where the next unread bit lies in the caller's whole input. */
  get bitOffset(): number {
    return (this.inputBase + this.inputAt) * 8;
  }

  get available(): number {
    return this.inputEnd - this.inputAt;
  }

  get outputLength(): number {
    return this.outputBase + this.outputAt;
  }

  /** How much more output the limit allows. Going past it is noticed at the next `yield`. */
  get outputRoom(): number {
    return (this.outputLimit ?? Infinity) - this.outputLength;
  }

  /** The stream ends here. Checks what follows it. */
  *trailing(): Steps {
    this.streamLength = this.inputBase + this.inputAt;
    while (!this.allowTrailing) {
      for (; this.inputAt < this.inputEnd; this.inputAt++) {
        const byte = this.input[this.inputAt];
        if (byte === 0) continue;
        const message = `the stream is followed by 0x${byte.toString(16)}, but only zeros may without allowTrailing`;
        throw new DecodeError("trailing-data", message, this.bitOffset);
      }
      if (this.ended) return;
      yield "the input";
    }
  }

  /**
   * Makes room for `count` bytes at `outputAt`, keeping the `history` bytes before it. `expected` is a guess at the
   * length of the whole output.
   */
  reserve(count: number, history: number, expected: number = 0): void {
    if (this.outputAt + count > this.output.length) this.makeRoom(this, count, history, expected);
  }

  /** Goes on in a new buffer, with the `kept` bytes at its start. */
  replaceOutput(size: number, kept: Uint8Array): void {
    try {
      this.output = new Uint8Array(size);
    } catch {
      throw new DecodeError("output-limit", `there is no memory for ${size} bytes of output`, this.bitOffset);
    }
    this.outputView = viewOf(this.output);
    this.output.set(kept);
  }

  /** Runs `steps` to their next `yield`, and records a failure. Returns the field that they wait for, if any. */
  step(steps: Steps): string | undefined {
    let field: string | undefined;
    try {
      const step = steps.next();
      if (step.done) this.finished = true;
      else field = step.value;
      if (field && this.ended) throw truncated(field, this.bitOffset);
    } catch (error) {
      this.failure = error;
      this.finished = true;
    }
    // This comes first in the stream, so it outranks any fault that the same step met later.
    if (this.outputRoom < 0) {
      this.outputAt += this.outputRoom;
      const message = `the output is longer than maxOutputLength, which is ${this.outputLimit}`;
      this.failure = new DecodeError("output-limit", message, this.bitOffset);
      this.finished = true;
    }
    return field;
  }
}
