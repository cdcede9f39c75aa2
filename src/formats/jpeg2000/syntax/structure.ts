// What `parseJpeg2000` returns. Offsets and lengths are in bytes, and offsets count from the start of its input.

import type { DecodeError } from "../../../bitio/errors.js";
import type { PacketHeader, PrecinctLayout } from "./packet-header.js";
import type { PacketMarkers } from "./whole-packet.js";

/** The points from (`x0`, `y0`) up to, but not including, (`x1`, `y1`). */
export interface Area {
  x0: number;
  y0: number;
  x1: number;
  y1: number;
}

/** One component of the image, from the SIZ marker segment. */
export interface ImageComponent {
  bitDepth: number;
  signed: boolean;
  /** XRsiz: the component has a sample at every so many columns of the reference grid. */
  stepX: number;
  /** YRsiz: the same for rows. */
  stepY: number;
}

/** The SIZ marker segment: the image's area on the reference grid, and its grid of tiles. */
export interface ImageGrid extends Area {
  tileWidth: number;
  tileHeight: number;
  /** XTOsiz: where the first column of tiles starts. */
  tileX0: number;
  /** YTOsiz: where the first row of tiles starts. */
  tileY0: number;
  components: ImageComponent[];
}

/** The order of packets by layer, resolution, component and position, from the outer loop to the inner. */
export type Progression = "LRCP" | "RLCP" | "RPCL" | "PCRL" | "CPRL";

/** How one component of a tile is coded, from a COD or COC marker segment. */
export interface ComponentStyle {
  /** There is one resolution more than this. */
  decompositionLevels: number;
  codeBlockWidth: number;
  codeBlockHeight: number;
  /** The flags of ITU-T T.800 table A.19. */
  codeBlockStyle: number;
  wavelet: "9/7" | "5/3";
  /** By resolution, PPx in the low four bits and PPy in the high four: a precinct is 2^PPx by 2^PPy. */
  precinctExponents: readonly number[];
}

/** How a tile as a whole is coded, from a COD marker segment. */
export interface TileStyle {
  /** A POC marker segment overrides it. */
  progression: Progression;
  layers: number;
  /** Whether a packet may start with an SOP marker segment. */
  sop: boolean;
  /** Whether every packet header ends with an EPH marker. */
  eph: boolean;
  /** Whether the first three components went through a colour transform. */
  componentTransform: boolean;
}

/** A tile that has at least one tile-part. Its area is on the reference grid. */
export interface Tile extends Area, TileStyle {
  /** Tiles are numbered in raster order. */
  index: number;
  components: readonly ComponentStyle[];
  /** How many packets its geometry gives. A codestream may hold fewer. */
  declaredPackets: number;
  /** With PPM or PPT: those segments' data, joined. The tile's packets then have their `headerOffset` in here. */
  packedHeaders?: Uint8Array;
}

/** A precinct of a tile. All its packets refer to the same object, which is a layout for their headers. */
export interface Precinct extends PrecinctLayout {
  component: number;
  resolution: number;
  /** The precincts of a resolution are numbered in raster order. */
  index: number;
}

/** A packet, and where it lies. */
export interface ParsedPacket extends PacketMarkers {
  precinct: Precinct;
  layer: number;
  header: PacketHeader;
  /** Into the tile's `packedHeaders` if it has them, else into the input. */
  headerOffset: number;
  /** Without SOP and EPH, which take 6 and 2 bytes. */
  headerLength: number;
  bodyOffset: number;
  bodyLength: number;
}

/** A run of one tile's packets, with its own header. */
export interface TilePart {
  tile: Tile;
  /** Its number within the tile. */
  index: number;
  /** Of its SOT marker. */
  offset: number;
  /** From `offset` to the end of its last packet. */
  length: number;
  /** Just after its SOD marker. */
  dataOffset: number;
  packets: ParsedPacket[];
}

/** The structure of a codestream, down to each code-block's bytes. */
export interface Codestream {
  /** Of the SOC marker: 0, unless the input is a JP2 file. */
  offset: number;
  /** From SOC to EOC, both included; or to the end of the last tile-part, if a fault comes first. */
  length: number;
  image: ImageGrid;
  /** In the order of the input. */
  tileParts: TilePart[];
  /** Only with the option `partial`: the fault at which the parser stopped, if there is one. */
  error?: DecodeError;
}
