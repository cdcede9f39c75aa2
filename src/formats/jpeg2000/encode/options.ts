import {
  badNumber,
  checkBoolean,
  checkChoice,
  checkInteger,
  checkOptions,
  type IntegerArray,
  mustBe,
} from "../../../bitio/arguments.js";
import { isSignedArray } from "../../../bitio/array-batch.js";
import { type DefaultStyle, LARGEST_PRECINCTS, MAX_LEVELS } from "../syntax/coding-segments.js";
import { MAX_TILES, tileCount } from "../syntax/geometry.js";
import type { ImageGrid } from "../syntax/structure.js";

/** An image for `encodeJpeg2000`. */
export interface Jpeg2000Image {
  width: number;
  height: number;
  /** 1 to 4: grey, grey and alpha, RGB, or RGB and alpha. */
  components: number;
  /** 1 to 16. */
  bitDepth: number;
  /** Whether samples start at −2^(bitDepth − 1), not at 0. By default they do if `samples` is a signed array. */
  signed?: boolean;
  /** Row by row from the top, with each pixel's components together. */
  samples: IntegerArray;
}

/** Options of `encodeJpeg2000`. None of them loses anything. */
export interface Jpeg2000EncodeOptions {
  /** How often the wavelet halves the image, 0 to 32. The default is 5, or less if a tile is down to one pixel sooner. */
  decompositionLevels?: number;
  /** A power of two from 4 to 1024. A code-block has at most 4096 samples. The default is 64, or what fits. */
  codeBlockWidth?: number;
  /** As `codeBlockWidth`. */
  codeBlockHeight?: number;
  /** Tiles are coded apart, and there may be 65,535. The default is the image's width. */
  tileWidth?: number;
  /** The default is the image's height. */
  tileHeight?: number;
  /** Quality layers, 1 (the default) to 65,535. Each refines the image; any past 3 × `bitDepth` are empty. */
  layers?: number;
  /** Start each packet with an SOP marker segment. The default is false. */
  sop?: boolean;
  /** End each packet header with an EPH marker. The default is false. */
  eph?: boolean;
  /** Write a JP2 file, not a raw codestream. The default is false. */
  jp2?: boolean;
}

/** The checked arguments, in the codestream's terms. */
export interface EncodingPlan {
  samples: IntegerArray;
  grid: ImageGrid;
  style: DefaultStyle;
  jp2: boolean;
}

const MAX_SIDE = 0xffffffff;
/** The hot loops index a tile's planes with 32-bit integers. */
const MAX_TILE_AREA = 0x40000000;
const MAX_BLOCK_AREA = 4096;
const BLOCK_SIDES = [4, 8, 16, 32, 64, 128, 256, 512, 1024];

export function planEncoding(image: Jpeg2000Image, options: Jpeg2000EncodeOptions | undefined): EncodingPlan {
  if (typeof image !== "object" || image === null) throw new TypeError(mustBe("image", "an object", image));
  const given = checkOptions(options);
  const grid = planGrid(image, given);
  return {
    samples: image.samples,
    grid,
    style: planStyle(grid, given),
    jp2: checkBoolean("jp2", given.jp2 ?? false),
  };
}

/** Room for what a photograph's samples come to. It stops at a size from which growing costs little by comparison. */
export function likelyLength(sampleCount: number, { grid }: EncodingPlan): number {
  return 256 + Math.min(0x8000, Math.ceil((sampleCount * grid.components[0].bitDepth) / 10));
}

function planGrid(image: Jpeg2000Image, options: Jpeg2000EncodeOptions): ImageGrid {
  const width = checkInteger("width", image.width, 1, MAX_SIDE);
  const height = checkInteger("height", image.height, 1, MAX_SIDE);
  const count = checkInteger("components", image.components, 1, 4);
  const bitDepth = checkInteger("bitDepth", image.bitDepth, 1, 16);
  const hasSignedArray = isSignedArray("samples", image.samples);
  const signed = checkBoolean("signed", image.signed ?? hasSignedArray);
  if (image.samples.length !== width * height * count) {
    const allowed = `width × height × components, which is ${width * height * count}`;
    throw badNumber("samples.length", allowed, image.samples.length);
  }
  const grid: ImageGrid = {
    x0: 0,
    y0: 0,
    x1: width,
    y1: height,
    tileWidth: Math.min(width, checkInteger("tileWidth", options.tileWidth ?? width, 1, MAX_SIDE)),
    tileHeight: Math.min(height, checkInteger("tileHeight", options.tileHeight ?? height, 1, MAX_SIDE)),
    tileX0: 0,
    tileY0: 0,
    components: new Array(count).fill({ bitDepth, signed, stepX: 1, stepY: 1 }),
  };
  checkInteger("the number of tiles that tileWidth and tileHeight give", tileCount(grid), 1, MAX_TILES);
  checkInteger("tileWidth × tileHeight", grid.tileWidth * grid.tileHeight, 1, MAX_TILE_AREA);
  return grid;
}

function planStyle(grid: ImageGrid, options: Jpeg2000EncodeOptions): DefaultStyle {
  const usefulLevels = Math.min(5, 32 - Math.clz32(Math.max(grid.tileWidth, grid.tileHeight) - 1));
  const levels = checkInteger("decompositionLevels", options.decompositionLevels ?? usefulLevels, 0, MAX_LEVELS);
  const width = checkChoice("codeBlockWidth", options.codeBlockWidth ?? 64, BLOCK_SIDES);
  const height = checkChoice("codeBlockHeight", options.codeBlockHeight ?? 64, BLOCK_SIDES);
  const codeBlockWidth = options.codeBlockWidth ?? Math.min(width, MAX_BLOCK_AREA / height);
  const codeBlockHeight = options.codeBlockHeight ?? Math.min(height, MAX_BLOCK_AREA / width);
  checkInteger("codeBlockWidth × codeBlockHeight", codeBlockWidth * codeBlockHeight, 16, MAX_BLOCK_AREA);
  return {
    tile: {
      progression: "LRCP",
      layers: checkInteger("layers", options.layers ?? 1, 1, 0xffff),
      sop: checkBoolean("sop", options.sop ?? false),
      eph: checkBoolean("eph", options.eph ?? false),
      componentTransform: grid.components.length >= 3,
    },
    component: {
      decompositionLevels: levels,
      codeBlockWidth,
      codeBlockHeight,
      codeBlockStyle: 0,
      wavelet: "5/3",
      precinctExponents: new Array(levels + 1).fill(LARGEST_PRECINCTS),
    },
  };
}
