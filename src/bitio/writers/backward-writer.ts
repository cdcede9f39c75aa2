import { type ByteSource, type FieldArray, toBytes } from "../arguments.js";
import { LowBitFirstWriter } from "./lsb-writer.js";
import { MsbWriter } from "./msb-writer.js";
import type { BitWriter, WriterOptions } from "./writer.js";

/**
 * Writes zstd's stack: the last field written is the first that `BackwardReader` reads.
 *
 * It is not a `BitWriter`, as a code of several fields would come off the stack in the wrong order; use `push`.
 * Bytes and arrays go on whole, and are read back in their own order.
 *
 * @example
 * const writer = new BackwardWriter();
 * writer.writeBits(5, 3);
 * writer.finish(); // 0D: the field, then the closing bit
 */
export class BackwardWriter extends LowBitFirstWriter {
  /** @internal Holds a codeword in reading order, until it is turned round. */
  staging: MsbWriter | undefined = undefined;

  constructor(options?: WriterOptions) {
    super(options);
    if (!this.growthFactor) checkRoom(this.bytes);
  }

  /** Writes a whole codeword, so that the ordinary `code.read` takes it from a `BackwardReader`. */
  push<T>(code: { write(writer: BitWriter, value: T): void }, value: T): void {
    // The code may push in its turn, and must not be given the same writer.
    const staging = this.staging ?? new MsbWriter();
    this.staging = undefined;
    staging.reset();
    code.write(staging, value);
    this.staging = staging;
    this.putStaged(staging);
  }

  override writeBytes(bytes: ByteSource): void {
    const source = toBytes("bytes", bytes);
    const start = this.at;
    const copied = this.canCopyBytes();
    super.writeBytes(source);
    if (copied) this.bytes.subarray(start, this.at).reverse();
  }

  override writeArray(values: FieldArray | readonly number[], width: number): void {
    this.push({ write: (staging) => staging.writeArray(values, width) }, undefined);
  }

  override reset(buffer?: ByteSource): void {
    if (buffer !== undefined) checkRoom(toBytes("buffer", buffer));
    super.reset(buffer);
  }

  /** As for any writer, with the closing 1 bit after the last field. A fixed buffer keeps room for that bit. */
  override finish(): Uint8Array<ArrayBuffer> {
    return this.finishWith(this.pending | (1 << this.pendingBits), this.pendingBits + 1);
  }

  /** @internal */
  override bufferRoom(): number {
    return super.bufferRoom() - 1;
  }

  /** @internal */
  putStaged({ bytes, at, pending, pendingBits }: MsbWriter): void {
    if (!this.reserve(at * 8 + pendingBits)) return;
    this.put(pending >> (8 - pendingBits), pendingBits);
    for (let index = at - 1; index >= 0; index--) this.put(bytes[index], 8);
  }
}

function checkRoom(buffer: Uint8Array): void {
  if (buffer.length === 0) throw new RangeError("buffer must have a byte for the closing bit, got 0 bytes");
}
