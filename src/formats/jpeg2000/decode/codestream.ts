// The codestream's outer grammar (ITU-T T.800 A.3, A.4): SOC, the main header, tile-parts, EOC.
import { DecodeError } from "../../../bitio/errors.js";
import { readSiz } from "../syntax/coding-segments.js";
import { EOC, hex, PSOT_OFFSET, SIZ, SOC, SOD, SOT } from "../syntax/constants.js";
import { byteCount } from "../syntax/fields.js";
import { tileCount } from "../syntax/geometry.js";
import { expectMarker, readSegment } from "../syntax/marker-segment.js";
import type { Codestream, TilePart } from "../syntax/structure.js";
import type { ParseContext } from "./context.js";
import { readHeaderSegments } from "./header-segments.js";
import { PacketReader } from "./packets.js";
import { PackedHeaders } from "./ppm-and-ppt.js";
import { componentStyles, type MainHeader, TileReader } from "./tiles.js";

/** An SOT marker segment and an SOD marker. */
const SHORTEST_TILE_PART = 14;

export function readCodestream(context: ParseContext): Codestream {
  const { fields, trace } = context;
  const { offset } = fields;
  const main = readMainHeader(context);
  const parts = new TilePartReader(context, main);
  const tileParts: TilePart[] = [];
  while (fields.startsWith(SOT)) tileParts.push(parts.read());
  expectMarker(fields, EOC);
  trace?.close();
  parts.finish(fields.lastField);
  return { offset, length: fields.offset - offset, image: main.image, tileParts };
}

function readMainHeader(context: ParseContext): MainHeader {
  const { fields, trace } = context;
  const first = fields.peek("the SOC marker", 16);
  if (first !== SOC) {
    fields.read("marker", 16);
    throw fields.fault("bad-magic", `a codestream must start with FF4F, got ${hex(first, 4)}`);
  }
  trace?.open("main header");
  expectMarker(fields, SOC);
  trace?.close();
  expectMarker(fields, SIZ);
  const image = readSegment(fields, "Lsiz", () => readSiz(fields));
  const header = readHeaderSegments(context, image, "the main header");
  const { cod, volumes, packed, hasQcd } = header;
  if (!cod || !hasQcd) {
    throw new DecodeError("missing-marker", `the main header must have a ${cod ? "QCD" : "COD"}`, fields.offset * 8);
  }
  trace?.close();
  const ppm = packed && new PackedHeaders(context, "PPM");
  if (packed) ppm?.append(packed);
  const components = componentStyles(header, new Array(image.components.length).fill(cod.component));
  return { image, cod, components, volumes, ppm };
}

class TilePartReader {
  private readonly tiles = new Map<number, TileReader>();
  private readonly packets: PacketReader;

  constructor(
    private readonly context: ParseContext,
    private readonly main: MainHeader,
  ) {
    this.packets = new PacketReader(context);
  }

  read(): TilePart {
    const { fields, trace, budget } = this.context;
    const { offset } = fields;
    budget.headerEntries.take(1, offset * 8);
    trace?.open("tile-part");
    expectMarker(fields, SOT);
    const { tile, length, partCount } = readSegment(fields, "Lsot", () => this.readSot());
    const readRest = (): TilePart => this.readAfterSot(offset, tile, partCount, length === 0);
    const part =
      length === 0 ? readRest() : fields.within("Psot", (offset + PSOT_OFFSET) * 8, offset + length, readRest);
    trace?.close(undefined, `tile ${tile}, part ${part.index}`);
    return part;
  }

  /** Settles what only the end can show. `bitOffset` is that of EOC. */
  finish(bitOffset: number): void {
    const { ppm, image } = this.main;
    if (ppm && ppm.fields.available > 0) {
      throw ppm.fault(`the PPM data has ${byteCount(ppm.fields.available)} more than the tile-parts take`);
    }
    const tiles = [...this.tiles.values()];
    for (const tile of tiles) tile.finish();

    // Decoders show what there is of such an image, so these are no errors.
    const { warn } = this.context;
    if (tiles.length < tileCount(image)) {
      warn?.("missing-tiles", `SIZ declares ${tileCount(image)} tiles, but there are ${tiles.length}`, bitOffset);
    }
    const short = tiles.find(({ packetCount, tile }) => packetCount < tile.declaredPackets);
    if (short) {
      const { index, declaredPackets } = short.tile;
      warn?.("missing-packets", `tile ${index} has ${short.packetCount} of its ${declaredPackets} packets`, bitOffset);
    }
    const miscounted = tiles.find(({ declaredParts, partCount }) => declaredParts > 0 && declaredParts !== partCount);
    if (miscounted) {
      const { tile, partCount, declaredParts } = miscounted;
      warn?.(
        "tile-part-count",
        `tile ${tile.index} has ${partCount} parts, but TNsot says ${declaredParts}`,
        bitOffset,
      );
    }
  }

  private readSot(): { tile: number; length: number; partCount: number } {
    const { fields } = this.context;
    const tile = fields.read("Isot", 16, 0, tileCount(this.main.image) - 1);
    const length = fields.read("Psot", 32);
    if (length > 0 && length < SHORTEST_TILE_PART) {
      throw fields.fault("value-out-of-range", `Psot must be 0 or at least ${SHORTEST_TILE_PART}, got ${length}`);
    }
    // A tile's parts come in order.
    const expected = this.tiles.get(tile)?.partCount ?? 0;
    fields.read("TPsot", 8, expected, expected);
    return { tile, length, partCount: fields.read("TNsot", 8) };
  }

  private readAfterSot(offset: number, index: number, declaredParts: number, runsToEoc: boolean): TilePart {
    const { context, main } = this;
    const { fields } = context;
    const known = this.tiles.get(index);
    const header = readHeaderSegments(context, main.image, known ? "a tile's later header" : "a tile's first header");
    expectMarker(fields, SOD);
    context.trace?.close();

    const reader = known ?? new TileReader(context, this.packets, main, index, header, offset * 8);
    this.tiles.set(index, reader);
    reader.declaredParts = declaredParts || reader.declaredParts;
    reader.addHeader(header, offset * 8);
    const { tile, partCount } = reader;
    const part: TilePart = { tile, index: partCount, offset, length: 0, dataOffset: fields.offset, packets: [] };
    reader.readPackets(part, runsToEoc);
    part.length = fields.offset - offset;
    return part;
  }
}
