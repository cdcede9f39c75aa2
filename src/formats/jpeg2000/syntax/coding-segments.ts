// The marker segments that say where packets are (ITU-T T.800 A.5.1, A.6.1, A.6.2, A.6.6). Readers and writers
// start after the segment's length.
import { DecodeError } from "../../../bitio/errors.js";
import type { MsbWriter } from "../../../bitio/writers/msb-writer.js";
import type { Fields } from "./fields.js";
import { MAX_TILES, tileCount } from "./geometry.js";
import { PROGRESSIONS, type Volume } from "./progression.js";
import type { ComponentStyle, ImageComponent, ImageGrid, Progression, TileStyle } from "./structure.js";

export const MAX_LEVELS = 32;
export const MAX_COMPONENTS = 16384;
export const MAX_BIT_DEPTH = 38;
/** Precincts of 2^15 by 2^15, as a style without precinct sizes has. */
export const LARGEST_PRECINCTS = 0xff;

// Rsiz
const USES_PART_2 = 0x8000;
const HAS_CAP_SEGMENT = 0x4000;
// Scod
const HAS_PRECINCT_SIZES = 1;
const MAY_USE_SOP = 2;
const USES_EPH = 4;
const MOVES_PARTITION_ORIGIN = 0x18;
// Code-block style
export const BYPASS = 1;
export const TERMINATE_EACH_PASS = 4;
const HIGH_THROUGHPUT = 0xc0;

export function readSiz(fields: Fields): ImageGrid {
  const capabilities = fields.read("Rsiz", 16);
  if (capabilities & USES_PART_2) throw fields.unsupported("Part 2 (bit 15 of Rsiz)");
  if (capabilities & HAS_CAP_SEGMENT) throw fields.unsupported("HTJ2K or another extension (bit 14 of Rsiz)");
  const x1 = fields.read("Xsiz", 32, 1);
  const y1 = fields.read("Ysiz", 32, 1);
  const x0 = fields.read("XOsiz", 32, 0, x1 - 1);
  const y0 = fields.read("YOsiz", 32, 0, y1 - 1);
  const tileWidth = fields.read("XTsiz", 32, 1);
  const tileSizeOffset = fields.lastField;
  const tileHeight = fields.read("YTsiz", 32, 1);
  // The first tile must hold the image's first point.
  const tileX0 = fields.read("XTOsiz", 32, Math.max(0, x0 - tileWidth + 1), x0);
  const tileY0 = fields.read("YTOsiz", 32, Math.max(0, y0 - tileHeight + 1), y0);
  const image: ImageGrid = { x0, y0, x1, y1, tileWidth, tileHeight, tileX0, tileY0, components: [] };
  if (tileCount(image) > MAX_TILES) {
    const message = `XTsiz and YTsiz give ${tileCount(image)} tiles, but the standard allows ${MAX_TILES}`;
    throw new DecodeError("tile-limit", message, tileSizeOffset);
  }
  for (let left = fields.read("Csiz", 16, 1, MAX_COMPONENTS); left > 0; left--) {
    const ssiz = fields.read("Ssiz", 8);
    const bitDepth = (ssiz & 0x7f) + 1;
    if (bitDepth > MAX_BIT_DEPTH) {
      throw fields.fault("value-out-of-range", `Ssiz must give a depth of 1 to ${MAX_BIT_DEPTH} bits, got ${bitDepth}`);
    }
    const [stepX, stepY] = [fields.read("XRsiz", 8, 1, 255), fields.read("YRsiz", 8, 1, 255)];
    image.components.push({ bitDepth, signed: ssiz >= 0x80, stepX, stepY });
  }
  return image;
}

/** Ssiz, and BPC in a JP2 file. */
export function depthByte({ bitDepth, signed }: ImageComponent): number {
  return (signed ? 0x80 : 0) | (bitDepth - 1);
}

export function writeSiz(writer: MsbWriter, image: ImageGrid): void {
  const { x0, y0, x1, y1, tileWidth, tileHeight, tileX0, tileY0, components } = image;
  writer.writeBits(0, 16);
  for (const value of [x1, y1, x0, y0, tileWidth, tileHeight, tileX0, tileY0]) writer.writeBits(value, 32);
  writer.writeBits(components.length, 16);
  for (const component of components) {
    for (const value of [depthByte(component), component.stepX, component.stepY]) writer.writeBits(value, 8);
  }
}

/** A COD marker segment. */
export interface DefaultStyle {
  tile: TileStyle;
  component: ComponentStyle;
}

export function readCod(fields: Fields): DefaultStyle {
  const scod = fields.read("Scod", 8);
  if (scod & MOVES_PARTITION_ORIGIN) throw fields.unsupported("Part 2's partition origin (bits 3 and 4 of Scod)");
  if (scod > 7) throw fields.fault("reserved-bits", `Scod must have no bit set above bit 2, got ${scod}`);
  const progression = readProgression(fields, "progression order");
  const layers = fields.read("number of layers", 16, 1, 0xffff);
  const transform = fields.read("multiple component transformation", 8);
  if (transform > 1) throw fields.unsupported(`Part 2's multiple component transformation (${transform})`);
  const [sop, eph] = [(scod & MAY_USE_SOP) !== 0, (scod & USES_EPH) !== 0];
  return {
    tile: { progression, layers, sop, eph, componentTransform: transform === 1 },
    component: readComponentStyle(fields, scod),
  };
}

/** Writes a style that has the largest precincts. */
export function writeCod(writer: MsbWriter, { tile, component }: DefaultStyle): void {
  writer.writeBits((tile.sop ? MAY_USE_SOP : 0) | (tile.eph ? USES_EPH : 0), 8);
  writer.writeBits(PROGRESSIONS.indexOf(tile.progression), 8);
  writer.writeBits(tile.layers, 16);
  writer.writeBits(tile.componentTransform ? 1 : 0, 8);
  writer.writeBits(component.decompositionLevels, 8);
  writer.writeBits(Math.log2(component.codeBlockWidth / 4), 8);
  writer.writeBits(Math.log2(component.codeBlockHeight / 4), 8);
  writer.writeBits(component.codeBlockStyle, 8);
  writer.writeBits(component.wavelet === "5/3" ? 1 : 0, 8);
}

/** Reads on from the component's number. */
export function readCoc(fields: Fields): ComponentStyle {
  const scoc = fields.read("Scoc", 8);
  if (scoc > 1) throw fields.fault("reserved-bits", `Scoc must have no bit set above bit 0, got ${scoc}`);
  return readComponentStyle(fields, scoc);
}

function readComponentStyle(fields: Fields, flags: number): ComponentStyle {
  const levels = fields.read("number of decomposition levels", 8, 0, MAX_LEVELS);
  // A code-block has at most 4096 coefficients.
  const widthExponent = fields.read("code-block width", 8, 0, 8);
  const heightExponent = fields.read("code-block height", 8, 0, 8 - widthExponent);
  const codeBlockStyle = fields.read("code-block style", 8);
  if (codeBlockStyle & HIGH_THROUGHPUT) throw fields.unsupported("HTJ2K (bits 6 and 7 of the code-block style)");
  const transformation = fields.read("transformation", 8);
  if (transformation > 1) throw fields.unsupported(`Part 2's arbitrary wavelet (transformation ${transformation})`);
  const precinctExponents: number[] = [];
  for (let resolution = 0; resolution <= levels; resolution++) {
    const exponents = flags & HAS_PRECINCT_SIZES ? fields.read("precinct size", 8) : LARGEST_PRECINCTS;
    if (resolution > 0 && (exponents < 16 || (exponents & 15) === 0)) {
      throw fields.fault("value-out-of-range", `PPx and PPy must be 1 or more at resolution ${resolution}, got a 0`);
    }
    precinctExponents.push(exponents);
  }
  return {
    decompositionLevels: levels,
    codeBlockWidth: 4 << widthExponent,
    codeBlockHeight: 4 << heightExponent,
    codeBlockStyle,
    wavelet: transformation === 1 ? "5/3" : "9/7",
    precinctExponents,
  };
}

/** One entry of a POC marker segment. */
export function readVolume(fields: Fields, image: ImageGrid): Volume {
  const width = componentWidth(image);
  return {
    resolutionStart: fields.read("RSpoc", 8, 0, MAX_LEVELS),
    componentStart: fields.read("CSpoc", width),
    layerEnd: fields.read("LYEpoc", 16, 1, 0xffff),
    resolutionEnd: fields.read("REpoc", 8, 1, MAX_LEVELS + 1),
    // 0 stands for one more than the field can hold.
    componentEnd: fields.read("CEpoc", width) || 1 << width,
    progression: readProgression(fields, "Ppoc"),
  };
}

export function readComponentNumber(fields: Fields, name: string, image: ImageGrid): number {
  return fields.read(name, componentWidth(image), 0, image.components.length - 1);
}

function componentWidth(image: ImageGrid): number {
  return image.components.length <= 256 ? 8 : 16;
}

function readProgression(fields: Fields, name: string): Progression {
  return PROGRESSIONS[fields.read(name, 8, 0, PROGRESSIONS.length - 1)];
}
