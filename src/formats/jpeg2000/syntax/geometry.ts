// How an image divides into tiles, resolutions, subbands, precincts and code-blocks (ITU-T T.800 B.2 to B.7).
// Coordinates go up to 2^32, so they are divided and never shifted.
import { powerOfTwo } from "../../../bitio/widths.js";
import type { Area, ComponentStyle, ImageComponent, ImageGrid } from "./structure.js";

/** Isot numbers tiles from 0 to 65,534. */
export const MAX_TILES = 65535;

// A subband's orientation. Bit 0 is set if it is high-pass across, and bit 1 if it is high-pass down.
export const LL = 0;
export const HL = 1;
export const LH = 2;
export const HH = 3;

export function isEmpty({ x0, y0, x1, y1 }: Area): boolean {
  return x1 <= x0 || y1 <= y0;
}

/** The area that is left when every `stepX`-th column and `stepY`-th row is kept. */
export function subsampled({ x0, y0, x1, y1 }: Area, stepX: number, stepY: number): Area {
  return { x0: Math.ceil(x0 / stepX), y0: Math.ceil(y0 / stepY), x1: Math.ceil(x1 / stepX), y1: Math.ceil(y1 / stepY) };
}

/** The columns and rows of the cells that `area` touches, in a grid of `width` by `height` that starts at 0. */
export function cellsOf(area: Area, width: number, height: number): Area {
  if (isEmpty(area)) return { x0: 0, y0: 0, x1: 0, y1: 0 };
  const { x0, y0, x1, y1 } = area;
  return {
    x0: Math.floor(x0 / width),
    y0: Math.floor(y0 / height),
    x1: Math.ceil(x1 / width),
    y1: Math.ceil(y1 / height),
  };
}

/** The part of `area` in the rectangle of `width` by `height` at (`x`, `y`). */
export function clip(area: Area, x: number, y: number, width: number, height: number): Area {
  return {
    x0: Math.max(area.x0, x),
    y0: Math.max(area.y0, y),
    x1: Math.min(area.x1, x + width),
    y1: Math.min(area.y1, y + height),
  };
}

export function sizeOf({ x0, y0, x1, y1 }: Area): number {
  return (x1 - x0) * (y1 - y0);
}

function tileColumns(image: ImageGrid): number {
  return Math.ceil((image.x1 - image.tileX0) / image.tileWidth);
}

export function tileCount(image: ImageGrid): number {
  return tileColumns(image) * Math.ceil((image.y1 - image.tileY0) / image.tileHeight);
}

export function tileArea(image: ImageGrid, index: number): Area {
  const { tileX0, tileY0, tileWidth, tileHeight } = image;
  const columns = tileColumns(image);
  const x = tileX0 + (index % columns) * tileWidth;
  return clip(image, x, tileY0 + Math.floor(index / columns) * tileHeight, tileWidth, tileHeight);
}

/** One resolution of one component of a tile. It is never empty. */
export class Resolution {
  /** The columns and rows of its precincts. */
  readonly precincts: Area;
  readonly precinctCount: number;

  /** `number` is the standard's r, which is 0 for the smallest. `area` is in the resolution's own samples. */
  constructor(
    readonly component: number,
    readonly number: number,
    readonly area: Area,
    readonly style: ComponentStyle,
    private readonly sampling: ImageComponent,
  ) {
    this.precincts = cellsOf(area, this.precinctWidth, this.precinctHeight);
    this.precinctCount = sizeOf(this.precincts);
  }

  get orientations(): readonly number[] {
    return this.number === 0 ? [LL] : [HL, LH, HH];
  }

  /** No code-block is larger than a precinct's share of its subband. */
  get codeBlockWidth(): number {
    return Math.min(this.style.codeBlockWidth, this.precinctWidth / this.bandStep);
  }

  get codeBlockHeight(): number {
    return Math.min(this.style.codeBlockHeight, this.precinctHeight / this.bandStep);
  }

  get codeBlockCount(): number {
    return this.orientations.reduce(
      (sum, orientation) => sum + sizeOf(this.codeBlocksOf(this.bandArea(orientation))),
      0,
    );
  }

  bandArea(orientation: number): Area {
    if (this.number === 0) return this.area;
    // Low-pass coefficients come from the even coordinates, and high-pass ones from the odd.
    const [across, down] = [orientation & HL ? Math.floor : Math.ceil, orientation & LH ? Math.floor : Math.ceil];
    const { x0, y0, x1, y1 } = this.area;
    return { x0: across(x0 / 2), y0: down(y0 / 2), x1: across(x1 / 2), y1: down(y1 / 2) };
  }

  /** The columns and rows of the code-blocks that a precinct has in a subband. */
  precinctBlocks(precinct: number, orientation: number): Area {
    const width = this.precinctWidth / this.bandStep;
    const height = this.precinctHeight / this.bandStep;
    const band = this.bandArea(orientation);
    return this.codeBlocksOf(clip(band, this.columnOf(precinct) * width, this.rowOf(precinct) * height, width, height));
  }

  /** Where a precinct's cell starts on the reference grid. For the first ones, that may lie before the tile. */
  referenceX(precinct: number): number {
    return this.columnOf(precinct) * this.precinctWidth * this.scale * this.sampling.stepX;
  }

  referenceY(precinct: number): number {
    return this.rowOf(precinct) * this.precinctHeight * this.scale * this.sampling.stepY;
  }

  private get precinctWidth(): number {
    return 1 << (this.style.precinctExponents[this.number] & 15);
  }

  private get precinctHeight(): number {
    return 1 << (this.style.precinctExponents[this.number] >> 4);
  }

  private get bandStep(): number {
    return this.number === 0 ? 1 : 2;
  }

  private get scale(): number {
    return powerOfTwo(this.style.decompositionLevels - this.number);
  }

  private columnOf(precinct: number): number {
    return this.precincts.x0 + (precinct % (this.precincts.x1 - this.precincts.x0));
  }

  private rowOf(precinct: number): number {
    return this.precincts.y0 + Math.floor(precinct / (this.precincts.x1 - this.precincts.x0));
  }

  private codeBlocksOf(area: Area): Area {
    return cellsOf(area, this.codeBlockWidth, this.codeBlockHeight);
  }
}

/** The resolutions of a tile's component, from the largest down to the last that is not empty. */
export function resolutionsOf(tile: Area, image: ImageGrid, component: number, style: ComponentStyle): Resolution[] {
  const sampling = image.components[component];
  const resolutions: Resolution[] = [];
  let area = subsampled(tile, sampling.stepX, sampling.stepY);
  for (let number = style.decompositionLevels; number >= 0 && !isEmpty(area); number--, area = subsampled(area, 2, 2)) {
    resolutions.push(new Resolution(component, number, area, style, sampling));
  }
  return resolutions;
}
