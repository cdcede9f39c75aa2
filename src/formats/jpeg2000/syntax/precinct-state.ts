// What the writer and the reader of packet headers both remember of a precinct, and the rules that they share.
import { checkBoolean, checkInteger, mustBe } from "../../../bitio/arguments.js";
import type { Contribution, PrecinctLayout } from "./packet-header.js";
import { MAX_TREE_SIDE, TagTree } from "./tag-tree-nodes.js";

/** Seven guard bits and an exponent of 31 give 37 bit-planes, and a region of interest shifts by up to 255 more. */
export const MAX_ZERO_BIT_PLANES = 292;
export const MAX_PASSES = 164;
export const MAX_LENGTH_WIDTH = 32;

/** Table B.4 is a chain of fields of these widths. All ones in any but the last mean that the count goes on. */
export const PASS_COUNT_WIDTHS = [1, 1, 2, 5, 7];

/** The bypass mode codes the first four bit-planes, which are this many passes, as one segment (D.6). */
const PASSES_BEFORE_BYPASS = 10;

export interface BandTrees {
  readonly inclusion: TagTree;
  readonly zeroBitPlanes: TagTree;
}

/** What a code-block's earlier contributions leave behind. */
export interface BlockState {
  passes: number;
  lblock: number;
}

export const NEW_BLOCK: Readonly<BlockState> = { passes: 0, lblock: 3 };

/** A copy of `layout`, so that later changes to the caller's object do no harm. */
export function checkLayout(layout: PrecinctLayout): PrecinctLayout {
  if (!Array.isArray(layout?.bands)) throw new TypeError(mustBe("layout.bands", "an array", layout?.bands));
  checkInteger("layout.bands.length", layout.bands.length, 0, 3);
  return {
    bands: layout.bands.map((band, index) => ({
      columns: checkInteger(`layout.bands[${index}].columns`, band?.columns, 0, MAX_TREE_SIDE),
      rows: checkInteger(`layout.bands[${index}].rows`, band?.rows, 0, MAX_TREE_SIDE),
    })),
    bypass: checkBoolean("layout.bypass", layout.bypass ?? false),
    terminateEachPass: checkBoolean("layout.terminateEachPass", layout.terminateEachPass ?? false),
  };
}

/** The width of a length field, less Lblock (B.10.7.1). */
export function extraLengthBits(passes: number): number {
  return 31 - Math.clz32(passes);
}

export class PrecinctState<Layout extends PrecinctLayout = PrecinctLayout> {
  /** The layer of the next packet. */
  layer = 0;
  // Both are made on demand, since many precincts only ever have empty packets.
  private trees: (BandTrees | undefined)[] | undefined = undefined;
  private blocks: Map<number, BlockState> | undefined = undefined;

  constructor(readonly layout: Layout) {}

  /** An empty band has none. */
  treesOf(band: number): BandTrees | undefined {
    this.trees ??= this.layout.bands.map(({ columns, rows }) =>
      columns * rows === 0
        ? undefined
        : { inclusion: new TagTree(columns, rows), zeroBitPlanes: new TagTree(columns, rows) },
    );
    return this.trees[band];
  }

  /** `NEW_BLOCK` if no earlier packet has included it. */
  blockAt(band: number, x: number, y: number): Readonly<BlockState> {
    return this.blocks?.get(this.keyOf(band, x, y)) ?? NEW_BLOCK;
  }

  /** How the next `passes` passes of `block` divide among codeword segments (B.10.7.2). */
  segmentPasses(block: BlockState, passes: number): number[] {
    if (this.layout.terminateEachPass) return new Array(passes).fill(1);
    if (!this.layout.bypass) return [passes];
    const segments: number[] = [];
    for (let pass = block.passes, end = pass + passes; pass < end; ) {
      // Later bit-planes have two raw passes in one segment, and then the cleanup pass in another.
      const sinceBypass = pass - PASSES_BEFORE_BYPASS;
      const count = Math.min(end - pass, sinceBypass < 0 ? -sinceBypass : sinceBypass % 3 === 0 ? 2 : 1);
      segments.push(count);
      pass += count;
    }
    return segments;
  }

  /** Moves on to the next layer, once a header is complete. Each contribution has its `lblockIncrement`. */
  advance(contributions: readonly Contribution[]): void {
    for (const { band, x, y, passes, lblockIncrement = 0 } of contributions) {
      const block = this.blockAt(band, x, y);
      this.blocks ??= new Map();
      this.blocks.set(this.keyOf(band, x, y), {
        passes: block.passes + passes,
        lblock: block.lblock + lblockIncrement,
      });
    }
    this.layer++;
  }

  private keyOf(band: number, x: number, y: number): number {
    return (y * this.layout.bands[band].columns + x) * 3 + band;
  }
}
