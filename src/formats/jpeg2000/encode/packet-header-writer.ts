import { badNumber, checkBoolean, checkChoice, checkInteger, checkOptions, mustBe } from "../../../bitio/arguments.js";
import { significantBits } from "../../../bitio/widths.js";
import { StuffedWriter } from "../../../bitio/writers/stuffed-writer.js";
import type { Contribution, PacketHeader, PrecinctLayout, TagTreeHint } from "../syntax/packet-header.js";
import {
  type BandTrees,
  checkLayout,
  extraLengthBits,
  MAX_LENGTH_WIDTH,
  MAX_PASSES,
  MAX_ZERO_BIT_PLANES,
  NEW_BLOCK,
  PASS_COUNT_WIDTHS,
  PrecinctState,
} from "../syntax/precinct-state.js";
import { type Journal, lowerTo, type TagTree, transact, UNSET, writeNode } from "../syntax/tag-tree-nodes.js";

/** What a `PacketHeaderWriter` may know ahead of the headers. */
export interface PacketHeaderWriterOptions {
  /**
   * For each band, the zero bit-planes of all its code-blocks, row by row. A header reveals the least value among
   * neighbours, so this is needed if code-blocks are first included in different layers, unless the headers have `hints`.
   */
  zeroBitPlanes?: readonly ArrayLike<number>[];
}

/**
 * Writes the packet headers of one precinct, layer after layer, and keeps what each one leaves for the next.
 *
 * @example
 * const headers = new PacketHeaderWriter({ bands: [{ columns: 1, rows: 1 }] });
 * const writer = new StuffedWriter();
 * headers.write(writer, { contributions: [{ band: 0, x: 0, y: 0, zeroBitPlanes: 6, passes: 1, lengths: [255] }] });
 * writer.finish(); // C0 BE FF 00
 */
export class PacketHeaderWriter {
  /** @internal */ readonly state: PrecinctState;

  constructor(layout: PrecinctLayout, options?: PacketHeaderWriterOptions) {
    this.state = new PrecinctState(checkLayout(layout));
    const { zeroBitPlanes } = checkOptions(options);
    if (zeroBitPlanes === undefined) return;
    const { bands } = this.state.layout;
    checkInteger("zeroBitPlanes.length", zeroBitPlanes?.length, bands.length, bands.length);
    for (const [band, { columns, rows }] of bands.entries()) {
      const values = zeroBitPlanes[band];
      checkInteger(`zeroBitPlanes[${band}].length`, values?.length, columns * rows, columns * rows);
      const tree = this.state.treesOf(band)?.zeroBitPlanes;
      for (let index = 0; tree && index < values.length; index++) {
        const value = checkInteger(`zeroBitPlanes[${band}][${index}]`, values[index], 0, MAX_ZERO_BIT_PLANES);
        lowerTo(tree, 0, index % columns, Math.floor(index / columns), value);
      }
    }
  }

  /** The layer of the next header. */
  get layer(): number {
    return this.state.layer;
  }

  /** Writes the next header, with its padding. If that fails, this object and `writer` stay as they were. */
  write(writer: StuffedWriter, header: PacketHeader): void {
    if (!(writer instanceof StuffedWriter)) throw new TypeError(mustBe("writer", "a StuffedWriter", writer));
    const written = transact(writer, (journal) => writeHeaderFields(writer, this.state, journal, header));
    if (written) this.state.advance(written);
  }
}

/** The grammar of B.10.8. The caller then advances `state` by the result, or rolls `journal` back. */
export function writeHeaderFields(
  writer: StuffedWriter,
  state: PrecinctState,
  journal: Journal,
  header: PacketHeader,
): Contribution[] {
  return new HeaderWriting(writer, state, journal).write(header);
}

function checkArray<T>(name: string, value: readonly T[]): readonly T[] {
  if (Array.isArray(value)) return value;
  throw new TypeError(mustBe(name, "an array", value));
}

class HeaderWriting {
  /** The contributions so far, each with the Lblock increment that was chosen. */
  private readonly written: Contribution[] = [];

  constructor(
    private readonly writer: StuffedWriter,
    private readonly state: PrecinctState,
    private readonly journal: Journal,
  ) {}

  write(header: PacketHeader): Contribution[] {
    const contributions = checkArray("header.contributions", header?.contributions);
    const hints = checkArray("header.hints", header.hints ?? []);
    const isEmpty = contributions.length + hints.length === 0;
    const zeroLength = checkBoolean("header.zeroLength", header.zeroLength ?? isEmpty);
    if (zeroLength && !isEmpty) throw new RangeError(mustBe("header.zeroLength", "false unless it is empty", true));

    for (const [index, hint] of hints.entries()) this.enterHint(`header.hints[${index}]`, hint);
    for (let index = 0; index < contributions.length; index++) this.enterContribution(contributions, index);

    this.writer.writeBit(zeroLength ? 0 : 1);
    for (let band = 0; !zeroLength && band < this.state.layout.bands.length; band++) {
      const trees = this.state.treesOf(band);
      if (trees) this.writeBand(band, trees, contributions);
    }
    this.writePadding(header.padding ?? 0);
    return this.written;
  }

  private enterHint(name: string, hint: TagTreeHint): void {
    const trees = this.treesFor(name, hint?.band);
    const tree = trees[checkChoice(`${name}.tree`, hint.tree, ["inclusion", "zeroBitPlanes"] as const)];
    const level = checkInteger(`${name}.level`, hint.level, 0, tree.rootLevel);
    checkPlace(name, tree, level, hint);
    checkInteger(`${name}.value`, hint.value, 0, hint.tree === "inclusion" ? this.state.layer : MAX_ZERO_BIT_PLANES);
    if (!lowerTo(tree, level, hint.x, hint.y, hint.value, this.journal)) {
      throw badNumber(`${name}.value`, "no less than earlier headers have said", hint.value);
    }
  }

  /** Checks a contribution's place, and puts the values of a first one into the tag trees. */
  private enterContribution(contributions: readonly Contribution[], index: number): void {
    const name = `header.contributions[${index}]`;
    const contribution = contributions[index];
    const trees = this.treesFor(name, contribution?.band);
    checkPlace(name, trees.inclusion, 0, contribution);
    const { band, x, y, zeroBitPlanes } = contribution;
    const previous = index > 0 ? contributions[index - 1] : undefined;
    if (previous && (band - previous.band || y - previous.y || x - previous.x) <= 0) {
      throw new RangeError(`${name} must come after the one before it, by band, then y, then x`);
    }
    if (this.state.blockAt(band, x, y) !== NEW_BLOCK) return;

    lowerTo(trees.inclusion, 0, x, y, this.state.layer, this.journal);
    const stated = trees.zeroBitPlanes.descend(0, x, y, () => true)?.value ?? UNSET;
    if (stated !== UNSET) {
      checkInteger(`${name}.zeroBitPlanes`, zeroBitPlanes ?? stated, stated, stated);
      return;
    }
    const value = checkInteger(`${name}.zeroBitPlanes`, zeroBitPlanes as number, 0, MAX_ZERO_BIT_PLANES);
    if (!lowerTo(trees.zeroBitPlanes, 0, x, y, value, this.journal)) {
      const allowed =
        "no less than an earlier header gave as its neighbours' least (the zeroBitPlanes option avoids that)";
      throw badNumber(`${name}.zeroBitPlanes`, allowed, value);
    }
  }

  private treesFor(name: string, band: number): BandTrees {
    const trees = this.state.treesOf(checkInteger(`${name}.band`, band, 0, this.state.layout.bands.length - 1));
    if (!trees) throw badNumber(`${name}.band`, "a band that has code-blocks", band);
    return trees;
  }

  private writeBand(band: number, trees: BandTrees, contributions: readonly Contribution[]): void {
    const { writer, state, journal, written } = this;
    trees.inclusion.scan(
      (node) => writeNode(writer, node, state.layer + 1, journal),
      ({ x, y }) => {
        const next = contributions.at(written.length);
        const isIncluded = next?.band === band && next.x === x && next.y === y;
        if (state.blockAt(band, x, y) !== NEW_BLOCK) {
          writer.writeBit(isIncluded ? 1 : 0);
        } else if (isIncluded) {
          trees.zeroBitPlanes.descend(0, x, y, (node) => writeNode(writer, node, UNSET, journal));
        } else {
          throw new RangeError(
            `header.hints include code-block (${x}, ${y}) of band ${band}, which has no contribution`,
          );
        }
        if (isIncluded) written.push(this.writeContribution(`header.contributions[${written.length}]`, next));
      },
    );
  }

  private writeContribution(name: string, contribution: Contribution): Contribution {
    const { writer, state } = this;
    const { band, x, y, passes, lengths } = contribution;
    const block = state.blockAt(band, x, y);
    const segments = state.segmentPasses(block, checkInteger(`${name}.passes`, passes, 1, MAX_PASSES));
    const widths = segments.map((count) => block.lblock + extraLengthBits(count));
    checkInteger(`${name}.lengths.length`, checkArray(`${name}.lengths`, lengths).length, widths.length, widths.length);

    let least = 0;
    for (const [index, width] of widths.entries()) {
      least = Math.max(least, significantBits(checkInteger(`${name}.lengths[${index}]`, lengths[index], 0)) - width);
    }
    const most = MAX_LENGTH_WIDTH - Math.max(...widths);
    if (least > most)
      throw badNumber(`the width of ${name}.lengths`, "at most 32 bits", MAX_LENGTH_WIDTH - most + least);
    const lblockIncrement = checkInteger(`${name}.lblockIncrement`, contribution.lblockIncrement ?? least, least, most);

    this.writePassCount(passes);
    writer.writeBits((2 << lblockIncrement) - 2, lblockIncrement + 1);
    for (const [index, width] of widths.entries()) writer.writeBits(lengths[index], width + lblockIncrement);
    return { band, x, y, passes, lblockIncrement, lengths };
  }

  private writePassCount(passes: number): void {
    let rest = passes - 1;
    for (const width of PASS_COUNT_WIDTHS) {
      const allOnes = (1 << width) - 1;
      this.writer.writeBits(Math.min(rest, allOnes), width);
      if (rest < allOnes) break;
      rest -= allOnes;
    }
  }

  private writePadding(padding: number): void {
    const { writer } = this;
    if (writer.overflowed) return;
    const width = -writer.partialBitCount & 7;
    // Padding that completes an FF goes on into the seven bits of the stuffed byte after it.
    const fillsWithFf =
      width > 0 && padding >> 7 === (1 << width) - 1 && (writer.partialByte | (padding >> 7)) === 0xff;
    const total = fillsWithFf ? width + 7 : width;
    writer.writeBits(checkInteger("header.padding", padding, 0, (1 << total) - 1), total);
    writer.align();
  }
}

function checkPlace(name: string, tree: TagTree, level: number, { x, y }: { x: number; y: number }): void {
  checkInteger(`${name}.x`, x, 0, (tree.columns - 1) >> level);
  checkInteger(`${name}.y`, y, 0, (tree.rows - 1) >> level);
}
