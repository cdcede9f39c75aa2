import { checkInteger } from "./arguments.js";
import { inspecting } from "./watcher.js";

/** The input is bad, cut short, or past a limit. No decoder throws anything else at bad input. */
export class DecodeError extends Error {
  override readonly name = "DecodeError";
  /** A stable name for the rule that was broken, such as `"truncated"`. */
  readonly code: string;
  /** Where the fault lies, in bits from the start of the input. */
  readonly bitOffset: number;
  /** From a one-call deflate, zlib, gzip or zstd decoder: the output up to the fault. No checksum vouches for it. */
  declare partialOutput?: Uint8Array<ArrayBuffer>;

  constructor(code: string, message: string, bitOffset: number) {
    super(message);
    this.code = code;
    this.bitOffset = bitOffset;
  }
}

/** A fixed buffer or a bit budget is full. The write that did not fit left nothing behind. */
export class OverflowError extends Error {
  override readonly name = "OverflowError";
  /** The size of the write that was refused. Inside a `Code`, that is the field or piece that met the end. */
  declare readonly bitsNeeded: number;
  /** The room there was for it. */
  declare readonly bitsLeft: number;

  constructor(bitsNeeded: number, bitsLeft: number) {
    super(`the write needs ${bitsNeeded} bits, but ${bitsLeft} are left`);
    this.bitsNeeded = bitsNeeded;
    this.bitsLeft = bitsLeft;
  }
}

/**
 * Runs `decode`, whose input starts `bitOffset` bits into a larger one, and counts its `DecodeError` from the start of that.
 *
 * @example
 * const body = atOffset(8 * start, () => inflate(file.subarray(start, end)));
 */
export function atOffset<T>(bitOffset: number, decode: () => T): T {
  checkInteger("bitOffset", bitOffset, 0);
  const moved = (error: unknown): never => {
    inspecting.listener?.movedError(bitOffset);
    throw error instanceof DecodeError ? Object.assign(error, { bitOffset: error.bitOffset + bitOffset }) : error;
  };
  try {
    const result = decode();
    return result instanceof Promise ? (result.catch(moved) as T) : result;
  } catch (error) {
    return moved(error);
  }
}
