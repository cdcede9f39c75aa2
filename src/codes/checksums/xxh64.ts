import { type ByteSource, badNumber, toBytes } from "../../bitio/arguments.js";
import { Xxh64State } from "./xxh64-state.js";

/**
 * XXH64, the hash behind zstd's checksum, over data that comes in pieces. It is not cryptographic.
 *
 * @example
 * const hash = new Xxh64().update(Uint8Array.of(0x61)).update(Uint8Array.of(0x62, 0x63));
 * hash.digest(); // 0x44bc2cf5ad770999n
 */
export class Xxh64 {
  private readonly seedHigh: number;
  private readonly seedLow: number;
  private state: Xxh64State;

  /** `seed` is an unsigned 64-bit integer. */
  constructor(seed: number | bigint = 0) {
    const valid = typeof seed === "bigint" ? seed >> 64n === 0n : Number.isSafeInteger(seed) && seed >= 0;
    if (!valid) {
      const error = badNumber("seed", "a safe integer from 0, or a bigint from 0 to 2^64 - 1", seed);
      throw typeof seed === "bigint" ? new RangeError(error.message) : error;
    }
    this.seedHigh = (typeof seed === "bigint" ? Number(seed >> 32n) : seed / 2 ** 32) | 0;
    this.seedLow = (typeof seed === "bigint" ? Number(seed & 0xffffffffn) : seed) | 0;
    this.state = new Xxh64State(this.seedHigh, this.seedLow);
  }

  /** Adds `data` to what is hashed. */
  update(data: ByteSource): this {
    const bytes = toBytes("data", data);
    this.state.update(bytes, 0, bytes.length);
    return this;
  }

  /** The hash of the data so far. More may be added afterwards. */
  digest(): bigint {
    const [high, low] = this.state.digest();
    return (BigInt(high) << 32n) | BigInt(low);
  }

  /** The low 32 bits of `digest()`, which are what a zstd frame stores. */
  digest32(): number {
    return this.state.digest()[1];
  }

  /** Starts again, with the same seed. */
  reset(): void {
    this.state = new Xxh64State(this.seedHigh, this.seedLow);
  }
}

/**
 * The XXH64 hash of `data`.
 *
 * @example
 * xxh64(new TextEncoder().encode("abc")); // 0x44bc2cf5ad770999n
 */
export function xxh64(data: ByteSource, seed: number | bigint = 0): bigint {
  return new Xxh64(seed).update(data).digest();
}
