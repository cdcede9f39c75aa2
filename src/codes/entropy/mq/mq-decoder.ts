import { type ByteSource, checkInteger, toBytes } from "../../../bitio/arguments.js";
import { inspecting } from "../../../bitio/watcher.js";
import { contextsOrDefault, type MqContexts } from "./mq-contexts.js";

/**
 * Decodes what `MqEncoder` wrote (ITU-T T.800 C.3). A codeword does not say how many bits it holds, and any bytes
 * are one: at their end, or at a marker (`FF` and then more than `8F`), the decoder goes on as if ones followed.
 *
 * @example
 * const decoder = new MqDecoder(codeword, new MqContexts(2));
 * const first = decoder.decode(0);
 * const second = decoder.decode(first);
 */
export class MqDecoder {
  private readonly bytes: Uint8Array;
  private readonly contexts: MqContexts;
  /** BP: the last byte taken. */
  private at = 0;
  /** A: the interval's size. */
  private interval = 0x8000;
  /** C: in the high half, how far the codeword lies above the interval's lower end; below that, bits read ahead. */
  private offset = 0;
  /** CT: how many bits are read ahead. */
  private countdown = 0;

  /** Without `contexts` there is one, numbered 0. */
  constructor(bytes: ByteSource, contexts?: MqContexts) {
    this.bytes = toBytes("bytes", bytes);
    inspecting.listener?.openedCoded("MQ codeword", this.bytes);
    this.contexts = contextsOrDefault(contexts);
    this.offset = this.byteAt(0) << 16;
    this.shiftIn(7);
  }

  /** The next bit. `context` must be the one that it was encoded with. */
  decode(context: number = 0): number {
    const { states, transitions } = this.contexts;
    const state = states[checkInteger("context", context, 0, states.length - 1)];
    const qe = state >> 16;
    const rest = this.interval - qe;
    const isLower = this.offset >>> 16 < qe;
    if (!isLower) {
      this.offset = (this.offset - (qe << 16)) | 0;
      this.interval = rest;
      if (rest >= 0x8000) return state & 1;
    }
    // The less probable symbol has the lower part, unless that is the larger of the two.
    const lessProbable = isLower === rest >= qe ? 1 : 0;
    states[context] = transitions[(state & 0xfe) | lessProbable];
    const interval = isLower ? qe : rest;
    const shift = Math.clz32(interval) - 16;
    this.interval = interval << shift;
    this.shiftIn(shift);
    return (state & 1) ^ lessProbable;
  }

  private shiftIn(count: number): void {
    let left = count;
    while (left > this.countdown) {
      this.offset <<= this.countdown;
      left -= this.countdown;
      this.byteIn();
    }
    this.offset <<= left;
    this.countdown -= left;
  }

  /** BYTEIN (C.3.4). */
  private byteIn(): void {
    const next = this.byteAt(this.at + 1);
    const followsFf = this.byteAt(this.at) === 0xff;
    const atMarker = followsFf && next > 0x8f;
    if (!atMarker) this.at++;
    this.countdown = followsFf && !atMarker ? 7 : 8;
    this.offset = (this.offset + ((atMarker ? 0xff : next) << (16 - this.countdown))) | 0;
  }

  private byteAt(index: number): number {
    return index < this.bytes.length ? this.bytes[index] : 0xff;
  }
}
