import type { ByteSource } from "../arguments.js";
import type { Padding } from "../conventions.js";
import { DecodeError } from "../errors.js";
import { fetchLowFirst } from "./lsb-reader.js";
import { BitReader } from "./reader.js";

/**
 * Reads zstd's stack from its closing bit down: the last field written comes first, high bit first.
 * `bitPosition` counts the bits read, and `bitOffset` falls towards 0. `expectEnd()` checks for exact consumption.
 *
 * @throws DecodeError if the input is empty or its last byte is 0.
 * @example
 * const reader = new BackwardReader(Uint8Array.of(0x0d));
 * reader.readBits(3); // 5
 * reader.expectEnd();
 */
export class BackwardReader extends BitReader {
  readonly order = "msb";
  /** @internal The offset of the closing bit. It has no initialiser, as the base constructor sets it. */
  declare top: number;

  override get bitOffset(): number {
    return this.top - this.position;
  }

  override readBits(width: number): number {
    const position = this.position;
    if (position > this.fastEnd || position < 32 || (width | 0) !== width || width >>> 0 > 25)
      return BitReader.prototype.readBits.call(this, width);
    this.position = (position + width) | 0;
    return this.load(this.top - position - width, width);
  }

  override peekBits(width: number): number {
    const position = this.position;
    if (position > this.fastEnd || position < 32 || (width | 0) !== width || width >>> 0 > 25)
      return BitReader.prototype.peekBits.call(this, width);
    return this.load(this.top - position - width, width);
  }

  /**
   * Goes down to a multiple of `multiple` bits. A stack gives its padding before the fields that it follows, so
   * only a marker tells its own length: `"marker"` passes over the zeros and their 1.
   */
  override align(fill?: Padding, multiple: number = 8): number {
    if (fill !== "marker") return super.align(fill, multiple);
    const start = this.position;
    if (this.exhausted) return 0;
    if (super.align(undefined, multiple) > 0) throw this.badPadding(fill, start, 0);
    let zeros = 0;
    while (zeros < multiple && this.has(zeros + 1) && this.fetch(start + zeros, 1) === 0) zeros++;
    if (zeros === multiple) throw this.badPadding(fill, start, zeros - 1);
    return this.advance(zeros + 1) ? zeros + 1 : 0;
  }

  /** A stack is read from its end, so it cannot take more input. */
  override append(_bytes: ByteSource): never {
    throw new TypeError("a BackwardReader starts at the end of its input, and cannot append");
  }

  override reset(bytes?: ByteSource, bitLength?: number): void {
    super.reset(bytes, bitLength);
    if (bitLength !== undefined || !this.isBounded) this.top = this.bitsIn(this.bytes);
  }

  /** @internal */
  load(offset: number, width: number): number {
    return (this.view.getInt32(Math.floor(offset / 8), true) >> (offset & 7)) & ~(-1 << width);
  }

  /** @internal */
  fetch(position: number, width: number): number {
    return fetchLowFirst(this.bytes, this.top - position - width, width);
  }

  /** @internal */
  override fetchBytes(position: number, target: Uint8Array): void {
    const offset = this.top - position;
    if (offset & 7) {
      this.fetchArray(position, target, 8, false);
    } else {
      target.set(this.bytes.subarray(offset / 8 - target.length, offset / 8));
      target.reverse();
    }
  }

  /** @internal */
  override bitsIn(bytes: Uint8Array): number {
    const last = bytes.length - 1;
    if (last < 0) throw new DecodeError("truncated", "a backward stream needs a closing bit, but it is empty", 0);
    if (bytes[last] === 0) {
      throw new DecodeError(
        "no-closing-bit",
        "a backward stream's last byte holds its closing 1 bit, but is 0",
        last * 8,
      );
    }
    return last * 8 + 31 - Math.clz32(bytes[last]);
  }

  /** @internal */
  override paddingLength(_fill: Padding | undefined, multiple: number): number {
    return this.bitOffset % multiple;
  }
}
