// The codestream's outer grammar (ITU-T T.800 A.3, A.4): SOC, the main header, tile-parts, EOC.
import { DecodeError } from "../../../bitio/errors.js";
import { readSiz } from "../syntax/coding-segments.js";
import { EOC, hex, PSOT_OFFSET, SIZ, SOC, SOD, SOT } from "../syntax/constants.js";
import { byteCount } from "../syntax/fields.js";
import { tileCount } from "../syntax/geometry.js";
import { expectMarker } from "../syntax/marker-segment.js";
import type { Codestream, TilePart } from "../syntax/structure.js";
import { type ParseContext, readObserved, salvage } from "./context.js";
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
  const codestream: Codestream = { offset, length: fields.offset - offset, image: main.image, tileParts: parts.found };
  context.codestream = codestream;
  try {
    while (fields.startsWith(SOT)) parts.read();
    expectMarker(fields, EOC);
    trace?.close();
    codestream.length = fields.offset - offset;
    parts.finish(fields.lastField);
    return codestream;
  } catch (error) {
    if (context.isPartial) parts.stopAtFault();
    const last = parts.found.at(-1);
    if (last) codestream.length = last.offset + last.length - offset;
    throw error;
  }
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
  const image = readObserved(context, "SIZ", "Lsiz", () => readSiz(fields));
  const header = readHeaderSegments(context, image, "the main header");
  const { cod, volumes, packed, hasQcd } = header;
  if (!cod || !hasQcd) {
    throw new DecodeError("missing-marker", `the main header must have a ${cod ? "QCD" : "COD"}`, fields.offset * 8);
  }
  trace?.close();
  const ppm = packed && new PackedHeaders(context, "PPM");
  if (packed) ppm?.append(packed);
  const components = componentStyles(header, new Array(image.components.length).fill(cod.component));
  context.observer?.mainHeader(image);
  return { image, cod, components, volumes, ppm };
}

class TilePartReader {
  /** In the order of the input. The last may still be growing. */
  readonly found: TilePart[] = [];
  private readonly tiles = new Map<number, TileReader>();
  private readonly packets: PacketReader;

  constructor(
    private readonly context: ParseContext,
    private readonly main: MainHeader,
  ) {
    this.packets = new PacketReader(context);
  }

  read(): void {
    const { fields, trace, budget } = this.context;
    const { offset } = fields;
    budget.headerEntries.take(1, offset * 8);
    trace?.open("tile-part");
    expectMarker(fields, SOT);
    const { tile, length } = readObserved(this.context, "SOT", "Lsot", () => this.readSot());
    const readRest = (): TilePart => this.readAfterSot(offset, tile, length === 0);
    // A cut codestream may have been put in a box of its new length, and its whole packets are wanted all the same.
    if (this.context.isPartial && offset + length > fields.end) salvage(readRest);
    const part =
      length === 0 ? readRest() : fields.within("Psot", (offset + PSOT_OFFSET) * 8, offset + length, readRest);
    trace?.close(undefined, `tile ${tile}, part ${part.index}`);
  }

  /** Completes the tiles as far as a fault allows. */
  stopAtFault(): void {
    for (const tile of this.tiles.values()) salvage(() => tile.finish());
  }

  /** Settles what only the end can show. `bitOffset` is that of EOC. */
  finish(bitOffset: number): void {
    const { ppm, image } = this.main;
    if (ppm && ppm.fields.available > 0) {
      throw ppm.fault(`the PPM data has ${byteCount(ppm.fields.available)} more than the tile-parts take`);
    }
    const tiles = [...this.tiles.values()];
    for (const tile of tiles) tile.finish();
    this.context.observer?.codestreamEnd(bitOffset);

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
  }

  private readSot(): { tile: number; length: number } {
    const { fields } = this.context;
    const tile = fields.read("Isot", 16, 0, tileCount(this.main.image) - 1);
    const length = fields.read("Psot", 32);
    if (length > 0 && length < SHORTEST_TILE_PART) {
      throw fields.fault("value-out-of-range", `Psot must be 0 or at least ${SHORTEST_TILE_PART}, got ${length}`);
    }
    // A tile's parts come in order.
    const expected = this.tiles.get(tile)?.partCount ?? 0;
    fields.read("TPsot", 8, expected, expected);
    fields.read("TNsot", 8);
    return { tile, length };
  }

  private readAfterSot(offset: number, index: number, runsToEoc: boolean): TilePart {
    const { context, main } = this;
    const { fields } = context;
    const known = this.tiles.get(index);
    const header = readHeaderSegments(context, main.image, known ? "a tile's later header" : "a tile's first header");
    expectMarker(fields, SOD);
    context.trace?.close();

    const reader = known ?? new TileReader(context, this.packets, main, index, header, offset * 8);
    this.tiles.set(index, reader);
    reader.addHeader(header, offset * 8);
    const { tile, partCount } = reader;
    const dataOffset = fields.offset;
    const part: TilePart = { tile, index: partCount, offset, length: dataOffset - offset, dataOffset, packets: [] };
    this.found.push(part);
    context.observer?.tilePartHeader(part);
    reader.readPackets(part, runsToEoc);
    context.observer?.tilePartEnd(part);
    return part;
  }
}
