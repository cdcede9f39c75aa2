import { checkContentLength } from "./limits.js";

/** What a plan's stream decodes to, for its sizes and checksums. A match that reaches nothing gives zeros. */
export class Content {
  private buffer = new Uint8Array(256);
  private length = 0;
  /** Where the current member or frame starts, and what its matches find before that. */
  private start = 0;
  private preset: Uint8Array = new Uint8Array(0);

  get all(): Uint8Array<ArrayBuffer> {
    return this.buffer.subarray(0, this.length);
  }

  /** The current member's or frame's. */
  get current(): Uint8Array {
    return this.buffer.subarray(this.start, this.length);
  }

  get currentLength(): number {
    return this.length - this.start;
  }

  /** Starts a member or frame. */
  begin(preset: Uint8Array): void {
    this.start = this.length;
    this.preset = preset;
  }

  add(bytes: Uint8Array): void {
    const at = this.extend(bytes.length);
    this.buffer.set(bytes, at);
  }

  addByte(byte: number): void {
    const at = this.extend(1);
    this.buffer[at] = byte;
  }

  addRun(byte: number, count: number): void {
    const at = this.extend(count);
    this.buffer.fill(byte, at, this.length);
  }

  addMatch(length: number, distance: number): void {
    let at = this.extend(length);
    if (distance === 0) return;
    const { buffer, start, preset, length: end } = this;
    for (; at < end && at - distance < start; at++) buffer[at] = preset[preset.length + at - distance - start] ?? 0;
    // Where the match overlaps itself, each copy doubles what there is to copy from.
    for (let span = distance; at < end; at += span, span *= 2)
      buffer.copyWithin(at, at - span, Math.min(at, end - span));
  }

  /** Returns where the new bytes start. */
  private extend(count: number): number {
    const at = this.length;
    this.length = checkContentLength(at + count);
    if (this.length > this.buffer.length) {
      const grown = new Uint8Array(Math.max(this.length, 2 * this.buffer.length));
      grown.set(this.buffer);
      this.buffer = grown;
    }
    return at;
  }
}
