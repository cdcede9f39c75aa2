import { element } from "./dom.js";

/** In pixels, as `--row` in the style sheet. */
const ROW_HEIGHT = 22;
const SPARE_ROWS = 6;

/** A scrolling list that draws only the rows in view, so that its length costs nothing. */
export class VirtualList {
  private readonly canvas = element("div", "canvas");
  private readonly rows = element("div", "rows");
  private rowCount = 0;
  private drawnRange = "";

  constructor(
    private readonly scroller: HTMLElement,
    private readonly drawRow: (row: number) => HTMLElement,
  ) {
    this.canvas.role = "presentation";
    this.rows.role = "presentation";
    this.canvas.append(this.rows);
    scroller.append(this.canvas);
    scroller.addEventListener("scroll", () => this.drawIfMoved());
    new ResizeObserver(() => this.drawIfMoved()).observe(scroller);
  }

  /** How many whole rows are in view. */
  get pageLength(): number {
    return Math.max(1, Math.floor(this.scroller.clientHeight / ROW_HEIGHT));
  }

  setLength(rowCount: number): void {
    this.rowCount = rowCount;
    this.canvas.style.height = `${rowCount * ROW_HEIGHT}px`;
  }

  /** Scrolls a row into view: just so if it is next to the view, and to the middle if it is far. */
  reveal(row: number): void {
    const { scrollTop, clientHeight } = this.scroller;
    const top = row * ROW_HEIGHT;
    const least = Math.min(top, Math.max(scrollTop, top + ROW_HEIGHT - clientHeight));
    const isNear = Math.abs(least - scrollTop) <= 2 * ROW_HEIGHT;
    this.scroller.scrollTop = isNear ? least : (row - (this.pageLength >> 1)) * ROW_HEIGHT;
  }

  draw(): void {
    this.drawnRange = "";
    this.drawIfMoved();
  }

  private drawIfMoved(): void {
    const first = Math.max(0, Math.floor(this.scroller.scrollTop / ROW_HEIGHT) - SPARE_ROWS);
    const end = Math.min(this.rowCount, first + this.pageLength + 2 * SPARE_ROWS);
    if (this.drawnRange === `${first}-${end}`) return;
    this.drawnRange = `${first}-${end}`;
    this.rows.style.top = `${first * ROW_HEIGHT}px`;
    this.rows.replaceChildren(
      ...Array.from({ length: Math.max(0, end - first) }, (_, index) => this.drawRow(first + index)),
    );
  }
}
