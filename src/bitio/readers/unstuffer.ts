import { joinChunk } from "../chunks.js";
import { brokenRule, dataBitsOf, historyAfter, historyAt, NO_HISTORY, type Stuffing } from "../stuffing.js";

/** Byte stuffing is taken out this far ahead of need, so that most reads find their bits ready. */
const LOOK_AHEAD_BITS = 8192;

/**
 * Copies the data bits of stuffed bytes side by side, as far as they are asked for, and says where each was stored.
 * A position counts bits of `data`, and an index bytes of `stored`.
 */
export class Unstuffer {
  stuffing: Stuffing = "jpeg2000";
  stored: Uint8Array;
  data: Uint8Array = new Uint8Array(0);
  /** The first byte that is not known to be data or its stuffing, and its position. */
  scanned = 0;
  scannedEnd = 0;
  /** How many bytes came before `stored`, and their history. */
  private dropped = 0;
  private firstHistory = NO_HISTORY;
  /** The byte after the last marker, and its position. */
  private first = 0;
  private firstStart = 0;
  /** The byte that was last asked for, and its position. */
  private cursor = 0;
  private cursorStart = 0;
  /** How far the `FF`s before a marker's code are known to go. */
  private fillEnd = 0;
  private sharesData = false;

  constructor(stored: Uint8Array) {
    this.stored = stored;
  }

  /** No position lies beyond this. */
  get limit(): number {
    return this.firstStart + (this.stored.length - this.first) * 8;
  }

  open(stored: Uint8Array): void {
    this.stored = stored;
    this.dropped = this.first = this.firstStart = 0;
    this.firstHistory = NO_HISTORY;
  }

  /** Forgets what it has seen since the last marker. */
  restart(): void {
    if (this.sharesData) this.data = new Uint8Array(0);
    this.sharesData = false;
    this.scanned = this.cursor = this.fillEnd = this.first;
    this.scannedEnd = this.cursorStart = this.firstStart;
  }

  /** Another of the same state, which must scan no further. */
  copy(): Unstuffer {
    this.sharesData = true;
    return Object.assign(new Unstuffer(this.stored), this);
  }

  /** Whether there are data bits up to `position`. */
  scanTo(position: number): boolean {
    if (position <= this.scannedEnd) return true;
    const { stored, stuffing } = this;
    // A packet header is a few bytes before a body that is none of its business.
    const goal = Math.min(stuffing === "jpeg2000" ? position : position + LOOK_AHEAD_BITS, this.limit);
    const data = this.dataWithRoom(Math.floor(goal / 8) + 3);
    const trigger = stuffing === "h264" ? 0x00 : 0xff;
    let index = this.scanned;
    let at = Math.floor(this.scannedEnd / 8);
    let used = this.scannedEnd & 7;
    let history = this.historyAt(index);
    for (; index < stored.length && at * 8 + used < goal; index++) {
      const byte = stored[index];
      if (brokenRule(stuffing, history, byte) !== undefined || this.startsMarker(index)) break;
      const width = dataBitsOf(stuffing, history, byte);
      history = historyAfter(history, byte);
      if (width === 0) continue;
      const bits = ((data[at] << 8) & ~(0xffff >> used)) | (byte << (16 - width - used));
      data[at] = bits >> 8;
      data[at + 1] = bits;
      at += (used + width) >> 3;
      used = (used + width) & 7;
      if (stuffing === "jpeg2000" || byte === trigger) continue;
      // After any other byte, the rules have nothing to say until the next trigger.
      const stop = Math.min(stored.length, index + data.length - at - 2, index + LOOK_AHEAD_BITS / 8) - 1;
      while (index < stop && stored[index + 1] !== trigger) data[at++] = stored[++index];
      history = this.historyAt(index + 1);
    }
    this.scanned = index;
    this.scannedEnd = at * 8 + used;
    return position <= this.scannedEnd;
  }

  /** Where `position` is stored, in bits from the start of the input. */
  offsetOf(position: number): number {
    while (position < this.cursorStart) this.cursorStart -= this.dataBitsAt(--this.cursor);
    for (;;) {
      const next = this.cursorStart + this.dataBitsAt(this.cursor);
      if (position < next) return (this.dropped + this.cursor + 1) * 8 - (next - position);
      this.cursorStart = next;
      this.cursor++;
    }
  }

  /** The stored byte that holds `position`. */
  byteOf(position: number): number {
    return this.stored[Math.floor(this.offsetOf(position) / 8) - this.dropped];
  }

  /** What the scan has stopped at, if it is more than the end of the input. */
  obstacle(): { byte: number; bitOffset: number; rule: string | undefined } | undefined {
    const { stored, stuffing } = this;
    let index = this.scanned;
    if (stuffing === "jpeg") {
      for (index = Math.max(index, this.fillEnd); stored[index] === 0xff; ) index++;
      this.fillEnd = index;
    }
    if (index >= stored.length) return undefined;
    const byte = stored[index];
    const rule = stuffing === "jpeg" && byte === 0 ? "FF FF must be a marker's code" : undefined;
    return {
      byte,
      bitOffset: (this.dropped + index) * 8,
      rule: rule ?? brokenRule(stuffing, this.historyAt(index), byte),
    };
  }

  /** Goes on after the marker that `obstacle` has found. */
  passMarker(): void {
    this.scanned = this.cursor = this.first = this.fillEnd + 1;
    this.cursorStart = this.firstStart = this.scannedEnd;
  }

  /** Adds `chunk`, and drops what lies before `position`. Returns how many bytes of `data` that was. */
  append(chunk: Uint8Array, position: number, isOwn: boolean): number {
    // The cursor passes over stuffing, and must not overtake the scan.
    this.scanTo(position + 1);
    this.offsetOf(position);
    const { cursor } = this;
    const used = Math.floor(this.cursorStart / 8);
    this.firstHistory = this.historyAt(cursor);
    this.stored = joinChunk(this.stored.subarray(cursor), chunk, isOwn);
    this.data = this.data.subarray(used);
    this.dropped += cursor;
    this.scanned -= cursor;
    this.fillEnd = Math.max(0, this.fillEnd - cursor);
    this.scannedEnd -= used * 8;
    this.first = this.cursor = 0;
    this.firstStart = this.cursorStart &= 7;
    return used;
  }

  /** In JPEG an `FF` is data only once its `00` has been seen. */
  private startsMarker(index: number): boolean {
    const { stored } = this;
    return (
      stored[index] === 0xff && this.stuffing === "jpeg" && (index + 1 === stored.length || stored[index + 1] !== 0)
    );
  }

  private dataWithRoom(size: number): Uint8Array {
    if (size > this.data.length) {
      const old = this.data;
      this.data = new Uint8Array(size + Math.min(size + 32, 2 ** 28));
      this.data.set(old);
    }
    return this.data;
  }

  private historyAt(index: number): number {
    return historyAt(this.stored, index, this.firstHistory);
  }

  private dataBitsAt(index: number): number {
    return dataBitsOf(this.stuffing, this.historyAt(index), this.stored[index]);
  }
}
