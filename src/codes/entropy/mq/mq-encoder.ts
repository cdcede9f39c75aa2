import { checkInteger } from "../../../bitio/arguments.js";
import { contextsOrDefault, type MqContexts } from "./mq-contexts.js";

/** A decision shifts out at most 15 bits, and a byte takes at least 7. */
const MAX_BYTES_PER_DECISION = 3;
/** Up to this Qe, a decision is so likely to need no renormalisation that a branch for that case pays. */
const SKEWED_QE = 0x0085;
/** The bit of the register C that carries into the last byte written. */
const CARRY = 0x8000000;

/**
 * The adaptive binary arithmetic coder of JPEG 2000 and JBIG2 (ITU-T T.800 annex C).
 *
 * @example
 * const encoder = new MqEncoder(new MqContexts(2));
 * let previous = 0;
 * for (const bit of bits) {
 *   encoder.encode(bit, previous); // the bit before is the context
 *   previous = bit;
 * }
 * const codeword = encoder.finish();
 */
export class MqEncoder {
  private readonly contexts: MqContexts;
  private readonly single = new Int32Array(1);
  /** Byte 0 is the standard's byte before the codeword, which no carry reaches. */
  private bytes = new Uint8Array(64);
  /** BP: the last byte written, which a carry may still change. */
  private at = 0;
  /** A: the interval's size. */
  private interval = 0x8000;
  /** C: the bits of its lower end that are not yet written. */
  private low = 0;
  /** CT: how many shifts remain until the next byte. */
  private countdown = 12;

  /** Without `contexts` there is one, numbered 0. */
  constructor(contexts?: MqContexts) {
    this.contexts = contextsOrDefault(contexts);
  }

  /** Codes one bit, 0 or 1, with the probability that `context` has learned. */
  encode(bit: number, context: number = 0): void {
    checkInteger("context", context, 0, this.contexts.states.length - 1);
    this.single[0] = context * 2 + checkInteger("bit", bit, 0, 1);
    this.encodeDecisions(this.single, 1);
  }

  /**
   * Ends the codeword and returns it. It never ends in `FF`, and no `FF` in it is followed by more than `8F`.
   * The encoder then starts a new codeword, and the contexts keep what they have learned.
   */
  finish(): Uint8Array<ArrayBuffer> {
    this.reserve(2);
    // FLUSH (C.2.9): as many ones as the interval allows, since a decoder reads ones past the end.
    let low = this.low | 0xffff;
    if (low >= this.low + this.interval) low -= 0x8000;
    low = this.byteOut(low << this.countdown);
    this.byteOut(low << this.countdown);
    const codeword = this.bytes.slice(1, this.bytes[this.at] === 0xff ? this.at : this.at + 1);
    this.at = this.low = 0;
    this.interval = 0x8000;
    this.countdown = 12;
    return codeword;
  }

  /** @internal However the codeword goes on, this many of its bytes are enough to decode the decisions so far. */
  get sufficientLength(): number {
    // The bytes written, and enough more for every bit of the register, even if every other one is stuffed.
    return this.at + (27 - this.countdown <= 7 + 8 + 7 ? 3 : 4);
  }

  /** @internal Codes the first `count` of `decisions`, each `context * 2 + bit`, unchecked. */
  encodeDecisions(decisions: Int32Array, count: number): void {
    this.reserve(count * MAX_BYTES_PER_DECISION);
    const { states, transitions } = this.contexts;
    let { interval, low, countdown } = this;
    // Most decisions are unpredictable by nature, so masks stand in for the standard's branches.
    for (let index = 0; index < count; index++) {
      const decision = decisions[index];
      const state = states[decision >> 1];
      const outcome = (state ^ (decision & 1)) & 0xff;
      const qe = state >> 16;
      const rest = (interval - qe) | 0;
      if (((rest - 0x8000) | (SKEWED_QE - qe) | -(outcome & 1)) >= 0) {
        // Its repeats change nothing but the interval.
        let left = rest;
        for (; left - qe >= 0x8000 && index + 1 < count && decisions[index + 1] === decision; index++)
          left = (left - qe) | 0;
        low = (low + interval - left) | 0;
        interval = left;
        continue;
      }
      // The less probable symbol takes the lower part, of size Qe, unless that is the larger of the two.
      const takesLower = ((rest - qe) >> 31) ^ -(outcome & 1);
      low = (low + (qe & ~takesLower)) | 0;
      interval = rest ^ ((rest ^ qe) & takesLower);
      let shift = Math.clz32(interval) - 16;
      states[decision >> 1] = state ^ ((state ^ transitions[outcome]) & ((interval - 0x8000) >> 31));
      interval <<= shift;
      while (shift >= countdown) {
        shift = (shift - countdown) | 0;
        low = this.byteOut(low << countdown);
        countdown = this.countdown;
      }
      low <<= shift;
      countdown = (countdown - shift) | 0;
    }
    this.interval = interval;
    this.low = low;
    this.countdown = countdown;
  }

  /** BYTEOUT (C.2.7). Sets `countdown`, and returns what is left of the register. */
  private byteOut(low: number): number {
    const { bytes, at } = this;
    let last = bytes[at];
    // After an FF the carry goes into the stuffed bit instead.
    if (last !== 0xff) {
      last += low >> 27;
      bytes[at] = last;
      low &= CARRY - 1;
    }
    const width = last === 0xff ? 7 : 8;
    bytes[at + 1] = low >> (27 - width);
    this.at = at + 1;
    this.countdown = width;
    return low & ((CARRY >> width) - 1);
  }

  private reserve(count: number): void {
    if (this.at + count < this.bytes.length) return;
    const bytes = new Uint8Array(2 * (this.at + count) + 2048);
    bytes.set(this.bytes);
    this.bytes = bytes;
  }
}
