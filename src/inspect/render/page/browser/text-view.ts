import { counted, grouped } from "../../../words.js";
import type { CostedText } from "../data.js";
import { bindKeys, byId, element, fromBase64, numberAt } from "./dom.js";
import { type Fields, NONE, type OnPick, type Pick } from "./fields.js";
import { clamp, lastAtMost } from "./search.js";

/** A page of this many bytes lays out without a pause. */
const PAGE_LENGTH = 8192;
/** The least bits per byte of each colour. */
const HEAT_STEPS = [0, 0.5, 1, 2, 3, 4, 6, 8];
/** How far Up and Down go, in bytes, if no line ends sooner. */
const LONG_LINE = 80;

const UTF8 = new TextDecoder("utf-8", { ignoreBOM: true });

/** Bytes as text, with a dot for whatever is not UTF-8 or could reorder or hide its neighbours. */
function legible(bytes: Uint8Array): string {
  return UTF8.decode(bytes)
    .replace(/(?![\n\t])[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\ufffd]/gu, "·")
    .replaceAll("\n", "↵\n");
}

/** The output, each literal and match coloured by what it cost. */
export class TextView {
  private readonly scroller = byId("text");
  private readonly bytes: Uint8Array;
  /** Where each run starts in the output, and then where the last ends. */
  private readonly starts: number[] = [0];
  /** The runs by their place in the file. In zstd that is not the order of the output. */
  private readonly byBitOffset: number[];
  private page = -1;
  private run = 0;

  constructor(
    private readonly text: CostedText,
    private readonly fields: Fields,
    private readonly onPick: OnPick,
  ) {
    this.bytes = fromBase64(text.base64);
    for (const [run, count] of text.byteCount.entries())
      this.starts.push(Math.min(this.bytes.length, this.starts[run] + count));
    this.byBitOffset = [...text.bitOffset.keys()].sort((left, right) => text.bitOffset[left] - text.bitOffset[right]);
    const steps = HEAT_STEPS.map((least, heat) => element("span", `heat-${heat}`, `${least}+`));
    byId("scale").append("bits per byte ", ...steps, element("output", ""));
    byId("text-previous").addEventListener("click", () => this.turnTo(this.page - 1));
    byId("text-next").addEventListener("click", () => this.turnTo(this.page + 1));
    this.scroller.addEventListener("click", (event) => {
      const run = numberAt(event);
      if (run !== undefined) this.pick(run);
    });
    bindKeys(this.scroller, {
      ArrowLeft: () => this.pick(this.run - 1),
      ArrowRight: () => this.pick(this.run + 1),
      ArrowUp: () => this.moveLine(-1),
      ArrowDown: () => this.moveLine(1),
      PageUp: () => this.pick(this.runAt((this.page - 1) * PAGE_LENGTH)),
      PageDown: () => this.pick(this.runAt((this.page + 1) * PAGE_LENGTH) + 1),
      Home: () => this.pick(0),
      End: () => this.pick(Infinity),
    });
    this.turnTo(0);
  }

  show({ field, source }: Pick): void {
    const runs = source === this ? [this.run] : this.runsOf(field);
    for (const span of this.scroller.querySelectorAll(".marked")) span.classList.remove("marked");
    const readout = byId("scale").querySelector("output");
    readout?.replaceChildren(runs.length === 1 ? this.costInWords(runs[0]) : "");
    if (runs.length === 0) return;
    this.run = runs.reduce((least, run) => Math.min(least, run));
    this.turnTo(Math.floor(this.starts[this.run] / PAGE_LENGTH));
    // A mark on a whole block would hide the colours and say nothing.
    const marked = runs.length <= 64 ? runs : [];
    for (const run of marked) this.spanOf(run)?.classList.add("marked");
    const top = this.spanOf(this.run)?.offsetTop ?? this.scroller.scrollTop;
    const { scrollTop, clientHeight } = this.scroller;
    if (top < scrollTop || top > scrollTop + clientHeight - 24) this.scroller.scrollTop = top - clientHeight / 2;
  }

  private spanOf(run: number): HTMLElement | null {
    return this.scroller.querySelector(`[data-at="${run}"]`);
  }

  /** The runs that a field codes: those that start in it, or else the one that it is a part of. */
  private runsOf(field: number): number[] {
    if (field === NONE) return [];
    const { bitOffset, bitCount } = this.text;
    const { start, end } = this.fields.get(field);
    const before = (bit: number): number =>
      lastAtMost(bitOffset.length, (index) => bitOffset[this.byBitOffset[index]], bit - 1);
    const inside = this.byBitOffset.slice(before(start) + 1, before(end) + 1);
    const around: number | undefined = this.byBitOffset[before(start)];
    if (inside.length > 0 || around === undefined) return inside;
    return start < bitOffset[around] + bitCount[around] ? [around] : [];
  }

  private runAt(outputOffset: number): number {
    return lastAtMost(this.text.byteCount.length, (run) => this.starts[run], outputOffset);
  }

  private pick(wanted: number): void {
    if (this.text.byteCount.length === 0) return;
    this.run = clamp(wanted, 0, this.text.byteCount.length - 1);
    const bit = this.text.bitOffset[this.run];
    const leaf = this.fields.leafAt(bit);
    // A match is a group of leaves, and is picked whole.
    const parent = this.fields.parent[leaf] ?? NONE;
    const { start, end } = parent === NONE ? { start: 0, end: Infinity } : this.fields.get(parent);
    this.onPick({ field: end - start <= this.text.bitCount[this.run] ? parent : leaf, bit, source: this });
  }

  private moveLine(step: 1 | -1): void {
    let at = this.starts[step > 0 ? this.run + 1 : this.run] + Math.min(step, 0);
    for (let count = 0; count < LONG_LINE && this.bytes[at - 1] !== 0x0a; count++) at += step;
    this.pick(this.runAt(at));
  }

  private costInWords(run: number): string {
    const { bitCount, byteCount } = this.text;
    const perByte = (bitCount[run] / byteCount[run]).toFixed(2);
    return `${counted(byteCount[run], "byte")} in ${counted(bitCount[run], "bit")}: ${perByte} per byte`;
  }

  /** Moves a cut past the rest of a UTF-8 character, so that none is torn between two spans. */
  private wholeCharacter(cut: number): number {
    let at = cut;
    while (cut > 0 && at < cut + 3 && (this.bytes[at] & 0xc0) === 0x80) at++;
    return at;
  }

  private turnTo(wanted: number): void {
    const pageCount = Math.max(1, Math.ceil(this.bytes.length / PAGE_LENGTH));
    const page = clamp(wanted, 0, pageCount - 1);
    if (page === this.page) return;
    this.page = page;
    const start = page * PAGE_LENGTH;
    const end = Math.min(this.bytes.length, start + PAGE_LENGTH);
    const spans = document.createDocumentFragment();
    for (let run = Math.max(0, this.runAt(start)); run < this.text.byteCount.length && this.starts[run] < end; run++) {
      const from = this.wholeCharacter(Math.max(start, this.starts[run]));
      const to = this.wholeCharacter(Math.min(end, this.starts[run + 1]));
      const perByte = this.text.bitCount[run] / this.text.byteCount[run];
      const heat = lastAtMost(HEAT_STEPS.length, (step) => HEAT_STEPS[step], perByte);
      const span = element("span", `heat-${heat}`, legible(this.bytes.subarray(from, to)));
      span.dataset.at = String(run);
      span.title = this.costInWords(run);
      spans.append(span);
    }
    this.scroller.replaceChildren(spans);
    this.scroller.scrollTop = 0;
    byId("text-range").textContent = end === 0 ? "no output" : `bytes ${grouped(start)} to ${grouped(end - 1)}`;
    byId("text-previous").hidden = byId("text-next").hidden = pageCount === 1;
    byId("text-previous").ariaDisabled = String(page === 0);
    byId("text-next").ariaDisabled = String(page === pageCount - 1);
  }
}
