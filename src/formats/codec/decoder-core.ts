import { type ByteSource, checkBoolean, checkLimit, checkOptions, mustBe, toBytes } from "../../bitio/arguments.js";
import { DecodeError } from "../../bitio/errors.js";
import type { LsbReader } from "../../bitio/readers/lsb-reader.js";
import type { RecentOutput } from "./recent-output.js";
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
  /** Called where the stream ends, with its length. With `allowTrailing`, that is where the next data starts. */
  onEnd?: (bytesRead: number) => void;
  /**
   * A buffer of yours, of which a view is returned. One call refuses more output than it holds; a `Decoder` uses it
   * again for each piece. Web Streams ignore it, as their reader owns each chunk. It must not overlap the input or
   * the dictionary.
   */
  output?: Uint8Array;
}

/** Returns `callback` if it is a function or absent. */
export function checkCallback<T>(name: string, callback: T): T {
  if (callback === undefined || typeof callback === "function") return callback;
  throw new TypeError(mustBe(name, "a function", callback));
}

/** Calls the user. A falsy failure would pass for the end of a good stream. */
export function notify<T>(name: string, callback: ((value: T) => void) | undefined, value: T): void {
  try {
    callback?.(value);
  } catch (error) {
    throw error || new Error(`${name} threw ${error}`);
  }
}

/**
 * What a format's decoder extends. It is run by `decodeAll` or by a `Decoder`, which give it its buffers, so that a
 * bundle needs only the one that it uses.
 */
export abstract class DecoderCore {
  /** The input so far. It may grow at a `yield`. */
  reader!: LsbReader;
  ended = false;

  /** What lies before `outputAt` is output. `reserve` may change both. */
  output!: Uint8Array<ArrayBuffer>;
  outputAt = 0;
  /** How many bytes of output came before `output[0]`. */
  outputBase = 0;
  /** Whether the whole stream is decoded in one call, with no stop for the caller. */
  isOneCall = false;
  /** `reserve`, once the buffer is known to be too full. */
  makeRoom!: (core: DecoderCore, count: number, history: number, expected: number) => void;

  dictionary: Uint8Array | undefined;
  readonly verifyChecksum: boolean;
  readonly allowTrailing: boolean;
  callersOutput: Uint8Array<ArrayBuffer> | undefined;
  outputLimit: number | undefined;
  readonly #onEnd: DecodeOptions["onEnd"];

  /** Whether errors say what to call for another format. The inspector has its own words for that. */
  givesAdvice = true;

  finished = false;
  failure: unknown;
  /** Set where the stream ends. */
  streamLength = -1;

  constructor(options?: DecodeOptions) {
    const given = checkOptions(options);
    const { dictionary, maxOutputLength: limit, verifyChecksum = true, allowTrailing = false, output } = given;
    this.dictionary = dictionary === undefined ? dictionary : toBytes("dictionary", dictionary);
    this.verifyChecksum = checkBoolean("verifyChecksum", verifyChecksum);
    this.allowTrailing = checkBoolean("allowTrailing", allowTrailing);
    this.outputLimit = limit === undefined ? limit : checkLimit("maxOutputLength", limit);
    this.callersOutput = output === undefined ? output : (toBytes("output", output) as Uint8Array<ArrayBuffer>);
    this.#onEnd = checkCallback("onEnd", given.onEnd);
  }

  /** The whole stream, from its first byte to `trailing`. */
  abstract decode(): Steps;

  /** Takes its kernel's workspace as `output`, and returns the part that it must move out of. */
  abstract moveIn(): RecentOutput;

  /** What to add to the message if a stream that starts with `head` has failed because it is in another format. */
  abstract adviceOn(head: Uint8Array): string | undefined;

  /** Where the next unread bit lies in the caller's whole input. */
  get bitOffset(): number {
    return this.reader.bitOffset;
  }

  /** How many whole bytes are unread. */
  get available(): number {
    return Math.floor(this.reader.bitsLeft / 8);
  }

  /** The next `count` bytes, from the one that the reader stands in. They are not copied, and stay unread. */
  peekBytes(count: number): Uint8Array {
    const { bytes, position } = this.reader;
    const start = Math.floor(position / 8);
    return count === bytes.length ? bytes : bytes.subarray(start, start + count);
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
    const { reader } = this;
    this.streamLength = reader.bytePosition;
    notify("onEnd", this.#onEnd, this.streamLength);
    while (!this.allowTrailing) {
      if (reader.bitsLeft > 0) reader.skip(8 * countZeros(this.peekBytes(this.available)));
      if (reader.bitsLeft > 0) {
        const byte = reader.peekBits(8).toString(16);
        const message = `the stream is followed by 0x${byte}, but only zeros may without allowTrailing`;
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
      const limit =
        this.isOneCall && this.outputLimit === this.callersOutput?.length ? "output.length" : "maxOutputLength";
      const message = `the output is longer than ${limit}, which is ${this.outputLimit}`;
      this.failure = new DecodeError("output-limit", message, this.bitOffset);
      this.finished = true;
    }
    return field;
  }

  /** Says in the failure's message which format the input is in, if it is another. Past the end, says `lateAdvice`. */
  explainFailure(head: Uint8Array, lateAdvice?: string): void {
    const { failure } = this;
    const advice =
      this.givesAdvice && failure instanceof DecodeError && (this.streamLength < 0 ? this.adviceOn(head) : lateAdvice);
    if (advice) this.failure = new DecodeError(failure.code, `${failure.message}; ${advice}`, failure.bitOffset);
  }
}

function countZeros(bytes: Uint8Array): number {
  let count = 0;
  while (count < bytes.length && bytes[count] === 0) count++;
  return count;
}
