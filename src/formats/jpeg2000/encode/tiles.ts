import { clip, LL, type Resolution, resolutionsOf } from "../syntax/geometry.js";
import type { BandLayout } from "../syntax/packet-header.js";
import type { Area } from "../syntax/structure.js";
import { BlockEncoder, type CodedBlock } from "./blocks.js";
import { loadTile } from "./component-transform.js";
import type { EncodingPlan } from "./options.js";
import { analyse, bandRegion, type Region } from "./wavelet.js";

/** One subband's share of a precinct. */
export interface CodedBand extends BandLayout {
  orientation: number;
  /** Row by row. */
  blocks: CodedBlock[];
}

export interface CodedTile {
  area: Area;
  resolutions: Resolution[];
  /** By index into `resolutions`, and then by precinct. */
  precincts: CodedBand[][][];
  /** The fewest with which every coefficient fits its subband's bit-planes. */
  guardBits: number;
}

/** A subband's nominal range in bits (E.1.1): the samples', and one more for each high-pass filter. */
export function bandExponent(bitDepth: number, orientation: number): number {
  return bitDepth + (orientation & 1) + (orientation >> 1);
}

/** Turns tiles into coded code-blocks, all in the same memory. */
export class TileEncoder {
  private readonly planes: Int32Array[];
  private readonly row: Int32Array;
  private readonly blocks = new BlockEncoder();
  private guardBits = 0;

  constructor(private readonly plan: EncodingPlan) {
    const { tileWidth, tileHeight, components } = plan.grid;
    this.planes = components.map(() => new Int32Array(tileWidth * tileHeight));
    this.row = new Int32Array(tileWidth);
  }

  encode(area: Area): CodedTile {
    const { grid, style } = this.plan;
    loadTile(this.plan, area, this.planes);
    this.guardBits = 0;
    const resolutions: Resolution[] = [];
    const precincts: CodedBand[][][] = [];
    for (const [component, plane] of this.planes.entries()) {
      let region: Region = { start: 0, stride: area.x1 - area.x0 };
      for (const resolution of resolutionsOf(area, grid, component, style.component)) {
        if (resolution.number > 0) analyse(plane, region, resolution.area, this.row);
        const coded: CodedBand[][] = [];
        for (let precinct = 0; precinct < resolution.precinctCount; precinct++) {
          coded.push(resolution.orientations.map((band) => this.encodeBand(plane, region, resolution, precinct, band)));
        }
        resolutions.push(resolution);
        precincts.push(coded);
        region = bandRegion(region, resolution.area, LL);
      }
    }
    return { area, resolutions, precincts, guardBits: this.guardBits };
  }

  private encodeBand(
    plane: Int32Array,
    region: Region,
    resolution: Resolution,
    precinct: number,
    orientation: number,
  ): CodedBand {
    const { start, stride } = orientation === LL ? region : bandRegion(region, resolution.area, orientation);
    const { codeBlockWidth: width, codeBlockHeight: height } = resolution;
    const band = resolution.bandArea(orientation);
    const cells = resolution.precinctBlocks(precinct, orientation);
    const exponent = bandExponent(this.plan.grid.components[0].bitDepth, orientation);
    const blocks: CodedBlock[] = [];
    for (let row = cells.y0; row < cells.y1; row++) {
      for (let column = cells.x0; column < cells.x1; column++) {
        const { x0, y0, x1, y1 } = clip(band, column * width, row * height, width, height);
        const blockRegion = { start: (start + (y0 - band.y0) * stride + x0 - band.x0) | 0, stride: stride | 0 };
        const block = this.blocks.encode(plane, blockRegion, (x1 - x0) | 0, (y1 - y0) | 0, orientation);
        // Equation E-2: a subband has guard bits + exponent − 1 bit-planes.
        this.guardBits = Math.max(this.guardBits, block.bitPlanes - exponent + 1);
        blocks.push(block);
      }
    }
    return { columns: cells.x1 - cells.x0, rows: cells.y1 - cells.y0, orientation, blocks };
  }
}
