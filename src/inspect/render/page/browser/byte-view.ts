import { byteDotBit, counted } from "../../../words.js";
import type { PageData } from "../data.js";
import { bindKeys, byId, element, numberAt } from "./dom.js";
import type { Excerpts } from "./excerpts.js";
import { type Fields, NONE, type OnPick, type Pick } from "./fields.js";
import { clamp, lastAtMost } from "./search.js";
import { VirtualList } from "./virtual-list.js";

/** The rows of one stretch of the file. A row that tells of the gap follows each but the last. */
interface Section {
  firstRow: number;
  /** The offset of that row. */
  rowStart: number;
  start: number;
  end: number;
}

/** The file as hexadecimal bytes or as single bits, tinted by category. */
export class ByteView {
  private readonly scroller = byId("bytes");
  private readonly list = new VirtualList(this.scroller, (row) => this.drawRow(row));
  private sections: Section[] = [];
  private showsBits = false;
  private current: Pick = { field: NONE, bit: 0 };

  constructor(
    private readonly data: PageData,
    private readonly excerpts: Excerpts,
    private readonly fields: Fields,
    private readonly onPick: OnPick,
  ) {
    this.layOut();
    byId("show-hex").addEventListener("click", () => this.setMode(false));
    byId("show-bits").addEventListener("click", () => this.setMode(true));
    this.scroller.addEventListener("click", (event) => {
      const bit = numberAt(event);
      if (bit !== undefined) this.pick(bit);
    });
    bindKeys(this.scroller, {
      ArrowLeft: () => this.moveCells(-1),
      ArrowRight: () => this.moveCells(1),
      ArrowUp: () => this.moveCells(-this.cellsPerRow),
      ArrowDown: () => this.moveCells(this.cellsPerRow),
      PageUp: () => this.moveCells(-this.cellsPerRow * this.list.pageLength),
      PageDown: () => this.moveCells(this.cellsPerRow * this.list.pageLength),
      Home: () => this.pick(this.sections[0].start * 8),
      End: () => this.pick(Math.max(0, this.sections[this.sections.length - 1].end * 8 - this.cellBits)),
      b: () => this.setMode(!this.showsBits),
    });
  }

  private get bytesPerRow(): number {
    return this.showsBits ? 4 : 16;
  }

  private get cellBits(): number {
    return this.showsBits ? 1 : 8;
  }

  private get cellsPerRow(): number {
    return (this.bytesPerRow * 8) / this.cellBits;
  }

  show(pick: Pick): void {
    this.current = pick;
    const offset = Math.floor(pick.bit / 8);
    const { firstRow, rowStart, end } = this.sectionAt(offset);
    // An offset that the page leaves out goes to the row that tells of the gap.
    const distance = (Math.min(offset, end) - rowStart) / this.bytesPerRow;
    this.list.reveal(firstRow + (offset < end ? Math.floor(distance) : Math.ceil(distance)));
    this.list.draw();
  }

  private sectionAt(offset: number): Section {
    return this.sections[
      Math.max(
        0,
        lastAtMost(this.sections.length, (index) => this.sections[index].start, offset),
      )
    ];
  }

  private setMode(showsBits: boolean): void {
    this.showsBits = showsBits;
    this.layOut();
    this.show(this.current);
  }

  private layOut(): void {
    let rowCount = 0;
    this.sections = this.excerpts.stretches.map(({ start, bytes }) => {
      const rowStart = start - (start % this.bytesPerRow);
      const section = { firstRow: rowCount, rowStart, start, end: start + bytes.length };
      rowCount += Math.ceil((section.end - rowStart) / this.bytesPerRow) + 1;
      return section;
    });
    this.list.setLength(rowCount - 1);
    this.scroller.ariaRowCount = String(rowCount - 1);
    byId("show-hex").ariaPressed = String(!this.showsBits);
    byId("show-bits").ariaPressed = String(this.showsBits);
    const side = this.data.bitOrder === "lsb" ? "right" : "left";
    byId("bytes-note").textContent = this.showsBits ? `bit 0 of each byte is on its ${side}` : "";
  }

  private pick(bit: number): void {
    this.onPick({ field: this.fields.leafAt(bit), bit, source: this });
  }

  /** Turns a bit's offset into its place on the screen, and back. A byte is drawn high bit first. */
  private mirror(bit: number): number {
    return this.showsBits && this.fields.isLowFirstAt(bit, this.data.bitOrder === "lsb")
      ? bit + 7 - 2 * (bit % 8)
      : bit;
  }

  private moveCells(count: number): void {
    const from = this.mirror(this.current.bit);
    const to = from - (from % this.cellBits) + count * this.cellBits;
    let section = this.sectionAt(Math.floor(to / 8));
    if (count > 0 && to >= section.end * 8) section = this.sections[this.sections.indexOf(section) + 1] ?? section;
    this.pick(this.mirror(clamp(to, section.start * 8, section.end * 8 - this.cellBits)));
  }

  private drawCell(text: string, bit: number): HTMLElement {
    const cell = element("span", "cell", text);
    const holds = (other: number): boolean => other >= bit && other < bit + this.cellBits;
    const leaf = this.fields.leafAt(bit);
    if (leaf !== NONE) cell.className += ` ${this.fields.get(leaf).tint}`;
    const selected = this.current.field === NONE ? undefined : this.fields.get(this.current.field);
    const isSelected = selected !== undefined && selected.start < bit + this.cellBits && selected.end > bit;
    cell.classList.toggle("cursor", holds(this.current.bit));
    cell.classList.toggle("fault", !this.data.ok && holds(this.data.problems[0].bitOffset));
    cell.role = "gridcell";
    cell.ariaSelected = String(isSelected);
    cell.dataset.at = String(bit);
    cell.title = byteDotBit(bit);
    return cell;
  }

  private drawByte(offset: number, byte: number | undefined): HTMLElement {
    const box = element("span", this.showsBits ? "byte of-bits" : "byte");
    if (byte === undefined) return box;
    if (!this.showsBits) box.append(this.drawCell(byte.toString(16).padStart(2, "0"), offset * 8));
    for (let place = 0; this.showsBits && place < 8; place++) {
      box.append(this.drawCell(String((byte >> (7 - place)) & 1), this.mirror(offset * 8 + place)));
    }
    return box;
  }

  private drawRow(row: number): HTMLElement {
    const index = lastAtMost(this.sections.length, (at) => this.sections[at].firstRow, row);
    const { firstRow, rowStart, end } = this.sections[index];
    const offset = rowStart + (row - firstRow) * this.bytesPerRow;
    if (offset >= end) {
      return element("div", "line gap quiet", `${counted(this.sections[index + 1].start - end, "byte")} left out`);
    }
    const bytes = Array.from(
      { length: this.bytesPerRow },
      (_, at): number | undefined => this.excerpts.from(offset + at)[0],
    );
    const letters = bytes.map((byte = 32) => (byte >= 32 && byte < 127 ? String.fromCharCode(byte) : "·"));
    const line = element(
      "div",
      "line",
      element("span", "offset quiet", String(offset)),
      ...bytes.map((byte, at) => this.drawByte(offset + at, byte)),
      element("span", "letters quiet", letters.join("")),
    );
    line.role = "row";
    line.ariaRowIndex = String(row + 1);
    return line;
  }
}
