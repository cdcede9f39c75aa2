import { mustBe } from "../../../bitio/arguments.js";
import { DecodeError } from "../../../bitio/errors.js";
import { StuffedReader } from "../../../bitio/readers/stuffed-reader.js";
import type { Trace } from "../../../bitio/trace.js";
import type { Contribution, PacketHeader, PrecinctLayout, TagTreeHint } from "../syntax/packet-header.js";
import {
  type BandTrees,
  checkLayout,
  extraLengthBits,
  MAX_LENGTH_WIDTH,
  MAX_ZERO_BIT_PLANES,
  NEW_BLOCK,
  PASS_COUNT_WIDTHS,
  PrecinctState,
} from "../syntax/precinct-state.js";
import { type Journal, readNode, type TagNode, transact } from "../syntax/tag-tree-nodes.js";
import type { Allowance } from "./limits.js";

/**
 * Reads the packet headers of one precinct, layer after layer, and keeps what each one leaves for the next.
 *
 * @example
 * const headers = new PacketHeaderReader({ bands: [{ columns: 1, rows: 1 }] });
 * const { contributions } = headers.read(new StuffedReader(Uint8Array.of(0xff, 0x00, 0x28)));
 * // [{ band: 0, x: 0, y: 0, zeroBitPlanes: 0, passes: 22, lblockIncrement: 0, lengths: [5] }]
 */
export class PacketHeaderReader {
  /** @internal */ readonly state: PrecinctState;

  constructor(layout: PrecinctLayout) {
    this.state = new PrecinctState(checkLayout(layout));
  }

  /** The layer of the next header. */
  get layer(): number {
    return this.state.layer;
  }

  /** Reads the next header, with its padding. If that fails, this object and `reader` stay as they were. */
  read(reader: StuffedReader): PacketHeader {
    if (!(reader instanceof StuffedReader)) throw new TypeError(mustBe("reader", "a StuffedReader", reader));
    const header = transact(reader, (journal) => readHeaderFields(reader, this.state, journal));
    if (header) this.state.advance(header.contributions);
    return header ?? { contributions: [], zeroLength: true };
  }
}

/** The grammar of B.10.8. The caller then advances `state`, or rolls `journal` back. */
export function readHeaderFields(
  reader: StuffedReader,
  state: PrecinctState,
  journal: Journal,
  segments?: Allowance,
  trace?: Trace,
): PacketHeader {
  return new HeaderReading(reader, state, journal, segments, trace).read();
}

class HeaderReading {
  private readonly contributions: Contribution[] = [];
  private readonly hints: TagTreeHint[] = [];
  /** Where the last field that was traced ends. */
  private tracedTo: number;

  constructor(
    private readonly reader: StuffedReader,
    private readonly state: PrecinctState,
    private readonly journal: Journal,
    private readonly segmentAllowance: Allowance | undefined,
    private readonly trace: Trace | undefined,
  ) {
    this.tracedTo = trace ? reader.bitOffset : 0;
  }

  read(): PacketHeader {
    const { reader, state } = this;
    const zeroLength = this.readField("zero length packet", 1) === 0;
    for (let band = 0; !zeroLength && band < state.layout.bands.length; band++) {
      const trees = state.treesOf(band);
      if (trees) this.readBand(band, trees);
    }
    // A grown array has spare room, which a million headers would keep.
    const header: PacketHeader = { contributions: this.contributions.slice(), zeroLength };
    if (this.hints.length > 0) header.hints = this.hints;
    // The standard does not say what fills the last byte, so it is recorded and not checked.
    const start = reader.bitPosition;
    const paddingWidth = reader.align();
    reader.undo(start);
    const padding = this.readField("padding", paddingWidth);
    if (padding !== 0) header.padding = padding;
    return header;
  }

  private readBand(band: number, trees: BandTrees): void {
    const { state } = this;
    const revealed: Record<TagTreeHint["tree"], TagNode[]> = { inclusion: [], zeroBitPlanes: [] };
    const reveal = (node: TagNode, tree: TagTreeHint["tree"], threshold: number): boolean => {
      if (node.known) return true;
      const known = readNode(this.reader, node, threshold, this.journal);
      if (known) revealed[tree].push(node);
      if (this.trace) this.traceNode(tree, band, node);
      return known;
    };
    const revealPlanes = (node: TagNode): boolean => reveal(node, "zeroBitPlanes", MAX_ZERO_BIT_PLANES + 1);

    trees.inclusion.scan(
      (node) => reveal(node, "inclusion", state.layer + 1),
      ({ x, y }) => {
        const isNew = state.blockAt(band, x, y) === NEW_BLOCK;
        if (!isNew && this.readField("inclusion", 1) === 0) return;
        this.trace?.open("code-block");
        const start = this.reader.bitPosition;
        const leaf = isNew ? trees.zeroBitPlanes.descend(0, x, y, revealPlanes) : undefined;
        if (isNew && !leaf) this.refuse(`zero bit-planes must be at most ${MAX_ZERO_BIT_PLANES}, got more`, start);
        this.contributions.push(this.readContribution(band, x, y, leaf?.bound));
        this.trace?.close(undefined, describeBlock(state.layout, band, x, y));
      },
    );

    for (const tree of ["inclusion", "zeroBitPlanes"] as const) {
      for (const { level, x, y, bound: value, children } of revealed[tree]) {
        const isAccountedFor =
          level === 0
            ? tree === "zeroBitPlanes" || value === state.layer
            : children?.some((child) => child?.known && child.bound === value);
        if (!isAccountedFor) this.hints.push({ band, tree, level, x, y, value });
      }
    }
  }

  private readContribution(band: number, x: number, y: number, zeroBitPlanes: number | undefined): Contribution {
    const { reader, state } = this;
    const block = state.blockAt(band, x, y);
    const passes = this.readPassCount();
    const segments = state.segmentPasses(block, passes);
    this.segmentAllowance?.take(segments.length, reader.bitOffset);

    const start = reader.bitPosition;
    const widest = block.lblock + extraLengthBits(Math.max(...segments));
    let lblockIncrement = 0;
    while (widest + lblockIncrement <= MAX_LENGTH_WIDTH && reader.readBit() === 1) lblockIncrement++;
    const lblock = block.lblock + lblockIncrement;
    if (this.trace) this.traceField("Lblock increment", lblockIncrement, `Lblock is ${lblock}`);
    if (widest + lblockIncrement > MAX_LENGTH_WIDTH) {
      this.refuse(`Lblock may make a length at most ${MAX_LENGTH_WIDTH} bits wide, got more`, start);
    }

    const lengths = segments.map((count) => this.readField("length", lblock + extraLengthBits(count)));
    return zeroBitPlanes === undefined
      ? { band, x, y, passes, lblockIncrement, lengths }
      : { band, x, y, zeroBitPlanes, passes, lblockIncrement, lengths };
  }

  private readPassCount(): number {
    let passes = 1;
    for (const width of PASS_COUNT_WIDTHS) {
      const step = this.reader.readBits(width);
      passes += step;
      if (step < (1 << width) - 1) break;
    }
    if (this.trace) this.traceField("number of coding passes", passes);
    return passes;
  }

  private readField(name: string, width: number): number {
    const value = this.reader.readBits(width);
    if (this.trace) this.traceField(name, value);
    return value;
  }

  /** Throws for the field at `bitPosition`, unless the zeros after a flagged overflow are all that is wrong. */
  private refuse(message: string, bitPosition: number): void {
    if (this.reader.overflowed) return;
    this.reader.undo(bitPosition);
    throw new DecodeError("value-out-of-range", message, this.reader.bitOffset);
  }

  private traceNode(tree: TagTreeHint["tree"], band: number, { level, x, y, bound, known }: TagNode): void {
    const place = describeBlock(this.state.layout, band, x, y) + (level > 0 ? ` at level ${level}` : "");
    if (tree === "inclusion") {
      const finding = known ? `first included in layer ${bound}` : "not included yet";
      this.traceField("inclusion tag tree", known ? bound : undefined, `${place}: ${finding}`);
    } else {
      this.traceField("zero bit-planes tag tree", bound, level > 0 ? `the least under ${place}` : place);
    }
  }

  /** Reports the bits read since the last field, stuffed ones included, if there are any. */
  private traceField(name: string, value: number | undefined, meaning?: string): void {
    const start = this.tracedTo;
    this.tracedTo = this.reader.bitOffset;
    if (this.tracedTo > start) this.trace?.field(name, start, this.tracedTo - start, value, meaning);
  }
}

/** Such as `HL (2, 0)`. */
export function describeBlock({ bands }: PrecinctLayout, band: number, x: number, y: number): string {
  return `${bands.length === 1 ? "LL" : ["HL", "LH", "HH"][band]} (${x}, ${y})`;
}
