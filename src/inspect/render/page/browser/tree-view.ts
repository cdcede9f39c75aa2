import type { Problem } from "../../../report.js";
import { byteDotBit, grouped } from "../../../words.js";
import type { PageData } from "../data.js";
import { bindKeys, byId, element, numberAt } from "./dom.js";
import { type Fields, NONE, type OnPick, type Pick } from "./fields.js";
import { clamp, lastAtMost } from "./search.js";
import { VirtualList } from "./virtual-list.js";

/** At the start, groups are unfolded level by level while the tree stays this short. */
const FIRST_ROWS = 60;

export class TreeView {
  private readonly scroller = byId("tree");
  private readonly list = new VirtualList(this.scroller, (row) => this.drawRow(this.rows[row]));
  private readonly unfolded = new Set<number>();
  private readonly severities = new Map<number, Problem["severity"]>();
  /** The fields that no folded group hides. */
  private rows: number[] = [];
  private selected = NONE;

  constructor(
    private readonly fields: Fields,
    { problems, problemFields }: PageData,
    private readonly onPick: OnPick,
  ) {
    for (const [index, field] of problemFields.entries()) {
      if (!this.severities.has(field)) this.severities.set(field, problems[index].severity);
    }
    this.unfoldFirstLevels();
    this.scroller.addEventListener("click", (event) => {
      const field = numberAt(event);
      if (field === undefined) return;
      const isOnArrow = event.target instanceof Element && event.target.matches(".arrow");
      if (isOnArrow || field === this.selected || !this.unfolded.has(field)) this.toggle(field);
      this.pick(field);
    });
    bindKeys(this.scroller, {
      ArrowUp: () => this.move(-1),
      ArrowDown: () => this.move(1),
      PageUp: () => this.move(-this.list.pageLength),
      PageDown: () => this.move(this.list.pageLength),
      Home: () => this.move(-Infinity),
      End: () => this.move(Infinity),
      ArrowLeft: () => this.goOut(),
      ArrowRight: () => (this.unfolded.has(this.selected) ? this.move(1) : this.toggle(this.selected)),
      Enter: () => this.toggle(this.selected),
      " ": () => this.toggle(this.selected),
    });
  }

  show({ field }: Pick): void {
    this.selected = field;
    this.scroller.removeAttribute("aria-activedescendant");
    if (field !== NONE) {
      const hiding = this.fields.ancestors(field).filter((group) => !this.unfolded.has(group));
      for (const group of hiding) this.unfolded.add(group);
      if (hiding.length > 0) this.layOut();
      this.list.reveal(this.selectedRow());
      this.scroller.setAttribute("aria-activedescendant", `field-${field}`);
    }
    this.list.draw();
  }

  private unfoldFirstLevels(): void {
    this.layOut();
    const queue = [...this.rows];
    let rowCount = queue.length;
    for (let index = 0; index < queue.length && rowCount < FIRST_ROWS; index++) {
      const group = queue[index];
      const children: number[] = [];
      for (let child = group + 1; child < this.fields.after[group]; child = this.fields.after[child])
        children.push(child);
      // The top is opened even if it is long, since one folded row shows nothing.
      if (children.length === 0 || (rowCount + children.length > FIRST_ROWS && index > 0)) continue;
      this.unfolded.add(group);
      rowCount += children.length;
      if (rowCount < FIRST_ROWS) queue.push(...children);
    }
    this.layOut();
  }

  private layOut(): void {
    const { count, after } = this.fields;
    this.rows = [];
    for (let field = 0; field < count; field = this.unfolded.has(field) ? field + 1 : after[field])
      this.rows.push(field);
    this.list.setLength(this.rows.length);
  }

  private selectedRow(): number {
    return lastAtMost(this.rows.length, (row) => this.rows[row], this.selected);
  }

  private pick(field: number): void {
    this.onPick({ field, bit: this.fields.get(field).start, source: this });
  }

  private move(rowCount: number): void {
    if (this.rows.length > 0) this.pick(this.rows[clamp(this.selectedRow() + rowCount, 0, this.rows.length - 1)]);
  }

  private goOut(): void {
    const parent = this.fields.parent[this.selected] ?? NONE;
    if (this.unfolded.has(this.selected)) this.toggle(this.selected);
    else if (parent !== NONE) this.pick(parent);
  }

  private toggle(field: number): void {
    if (field === NONE || !this.fields.isGroup(field)) return;
    if (!this.unfolded.delete(field)) this.unfolded.add(field);
    this.layOut();
    this.list.draw();
  }

  private drawRow(field: number): HTMLElement {
    const { depth, start, end, name, value, meaning, tint } = this.fields.get(field);
    const isGroup = this.fields.isGroup(field);
    const label = element(
      "span",
      "label",
      element("span", isGroup ? "arrow" : `swatch ${tint}`),
      element("span", "name", name),
      element("span", "value", value),
      element("span", "quiet", meaning),
    );
    label.style.paddingLeft = `${depth}em`;
    const row = element(
      "div",
      `row ${this.severities.get(field) ?? ""}`,
      element("span", "quiet", byteDotBit(start)),
      element("span", "quiet", grouped(end - start)),
      label,
    );
    row.id = `field-${field}`;
    row.dataset.at = String(field);
    row.role = "treeitem";
    row.ariaLevel = String(depth + 1);
    row.ariaSelected = String(field === this.selected);
    if (isGroup) row.ariaExpanded = String(this.unfolded.has(field));
    return row;
  }
}
