import { DecodeError } from "../../../bitio/errors.js";
import { BYPASS, type DefaultStyle, TERMINATE_EACH_PASS } from "../syntax/coding-segments.js";
import { EOC, PSOT_OFFSET } from "../syntax/constants.js";
import { type Resolution, resolutionsOf, tileArea } from "../syntax/geometry.js";
import { PrecinctState } from "../syntax/precinct-state.js";
import { type Cursor, PacketOrder, type Volume, wholeVolume } from "../syntax/progression.js";
import type { ComponentStyle, ImageGrid, ParsedPacket, Precinct, Tile, TilePart } from "../syntax/structure.js";
import type { ParseContext } from "./context.js";
import type { HeaderSegments } from "./header-segments.js";
import type { PacketReader } from "./packets.js";
import { PackedHeaders } from "./ppm-and-ppt.js";

/** What the main header sets for all tiles. */
export interface MainHeader {
  image: ImageGrid;
  cod: DefaultStyle;
  components: readonly ComponentStyle[];
  volumes: readonly Volume[] | undefined;
  ppm: PackedHeaders | undefined;
}

/** Each component's style under a header: its COC, or else its COD, or else what is `inherited` (A.6). */
export function componentStyles(
  header: HeaderSegments,
  inherited: readonly ComponentStyle[],
): readonly ComponentStyle[] {
  if (!header.cod && !header.cocs) return inherited;
  return inherited.map((style, component) => header.cocs?.get(component) ?? header.cod?.component ?? style);
}

function precinctOf(resolution: Resolution, index: number): Precinct {
  return {
    component: resolution.component,
    resolution: resolution.number,
    index,
    bands: resolution.orientations.map((orientation) => {
      const { x0, y0, x1, y1 } = resolution.precinctBlocks(index, orientation);
      return { columns: x1 - x0, rows: y1 - y0 };
    }),
    bypass: (resolution.style.codeBlockStyle & BYPASS) !== 0,
    terminateEachPass: (resolution.style.codeBlockStyle & TERMINATE_EACH_PASS) !== 0,
  };
}

/** Follows one tile through its tile-parts, which those of other tiles may come between. */
export class TileReader {
  readonly tile: Tile;
  partCount = 0;
  packetCount = 0;
  private readonly order: PacketOrder;
  private readonly resolutionCount: number;
  /** By resolution and precinct, from a precinct's first packet until its last. */
  private readonly states: (PrecinctState<Precinct> | undefined)[][] = [];
  /** If the tile has POC segments of its own, they replace the main header's. */
  private readonly ownVolumes: Volume[] | undefined;
  private readonly volumes: readonly Volume[];
  private volumeCount = 0;
  private packed: PackedHeaders | undefined;
  private lastPart: TilePart | undefined = undefined;
  /** How many bytes of packed headers there were by the end of `lastPart`. */
  private earlierPackedLength = 0;
  /** It stays true after a fault among the tile's packets, past which no more of them can be found. */
  private isReading = false;

  /** `header` is the first tile-part's. Checks the tile's size before anything is made for it. */
  constructor(
    private readonly context: ParseContext,
    private readonly packets: PacketReader,
    main: MainHeader,
    index: number,
    header: HeaderSegments,
    bitOffset: number,
  ) {
    const { budget } = context;
    const area = tileArea(main.image, index);
    const style = (header.cod ?? main.cod).tile;
    const components = componentStyles(header, main.components);
    const resolutions: Resolution[] = [];
    let declaredPackets = 0;
    for (let component = 0; component < components.length; component++) {
      budget.steps.take(1, bitOffset);
      for (const resolution of resolutionsOf(area, main.image, component, components[component])) {
        budget.steps.take(1, bitOffset);
        budget.precincts.take(resolution.precinctCount, bitOffset);
        budget.codeBlocks.take(resolution.codeBlockCount, bitOffset);
        budget.packets.take(resolution.precinctCount * style.layers, bitOffset);
        declaredPackets += resolution.precinctCount * style.layers;
        resolutions.push(resolution);
      }
    }
    this.tile = { index, ...area, ...style, components, declaredPackets };
    this.order = new PacketOrder(area, resolutions, style.layers);
    this.resolutionCount = resolutions.length;
    this.ownVolumes = header.volumes && [];
    this.volumes = this.ownVolumes ?? main.volumes ?? [wholeVolume(style.progression)];
    this.packed = main.ppm;
  }

  /** Takes in the POC and PPT segments of a tile-part's header, which starts at `bitOffset`. */
  addHeader({ volumes, packed }: HeaderSegments, bitOffset: number): void {
    if (volumes && !this.ownVolumes) {
      throw new DecodeError("bad-marker", "a tile's later header may have a POC only if its first has", bitOffset);
    }
    for (const volume of volumes ?? []) this.ownVolumes?.push(volume);
    if (!packed) return;
    if (this.packed ? this.packed.marker === "PPM" : this.packetCount > 0) {
      const other = this.packed ? "in PPM segments" : "before their bodies";
      throw new DecodeError("bad-marker", `PPT is not allowed in a tile that has packet headers ${other}`, bitOffset);
    }
    this.packed ??= new PackedHeaders(this.context, "PPT");
    this.packed.append(packed);
  }

  /** Reads a tile-part's packets: up to where its Psot says, or to EOC if it `runsToEoc`. */
  readPackets(part: TilePart, runsToEoc: boolean): void {
    const { fields } = this.context;
    const { packed } = this;
    const hasData = (): boolean =>
      runsToEoc ? fields.available >= 2 && !fields.startsWith(EOC) : fields.offset < fields.end;

    this.isReading = true;
    if (packed?.marker === "PPM") {
      const headers = packed.fields;
      const end = packed.read(() => {
        const length = headers.read("Nppm", 32);
        headers.need("what Nppm declares", length);
        return headers.offset + length;
      });
      headers.within("Nppm", headers.lastField, end, () => {
        while (headers.offset < end) this.keep(part, this.readPacket());
      });
    } else {
      // A PPT segment may also hold headers for later tile-parts, so only the data says where this one ends. Its
      // last packets are therefore found later if they have no byte here.
      while (hasData()) {
        const packet = this.readPacket();
        const isLate = packet.headerOffset < this.earlierPackedLength && fields.offset === part.dataOffset;
        const owner = (isLate && this.lastPart) || part;
        if (owner !== part) packet.bodyOffset = owner.offset + owner.length;
        this.keep(owner, packet);
      }
    }
    this.isReading = false;
    this.earlierPackedLength = packed?.fields.end ?? 0;
    this.lastPart = part;
    this.partCount++;
  }

  /** Call after the last tile-part of the codestream. Reads the packets that have a PPT header and nothing else. */
  finish(): void {
    const { packed, lastPart } = this;
    if (packed) this.tile.packedHeaders = packed.finish();
    if (packed?.marker !== "PPT" || !lastPart || this.isReading) return;
    const { fields } = this.context;
    const { offset } = fields;
    this.isReading = true;
    fields.reader.seek((lastPart.offset + lastPart.length) * 8);
    fields.within("Psot", (lastPart.offset + PSOT_OFFSET) * 8, fields.offset, () => {
      while (packed.fields.available > 0) this.keep(lastPart, this.readPacket());
    });
    fields.reader.seek(offset * 8);
  }

  private keep(part: TilePart, packet: ParsedPacket): void {
    const start = part.offset + part.length;
    part.length = packet.bodyOffset + packet.bodyLength - part.offset;
    if (this.context.keepsPackets) part.packets.push(packet);
    this.context.observer?.packet(part, packet, start);
  }

  private readPacket(): ParsedPacket {
    const { resolution, index, precinct, layer } = this.nextCursor();
    this.states[index] ??= [];
    const state = this.states[index][precinct] ?? new PrecinctState(precinctOf(resolution, precinct));
    this.states[index][precinct] = layer + 1 < this.tile.layers ? state : undefined;
    const packet = this.packets.read(this.tile, state, this.packetCount++, this.packed);
    this.order.advance();
    return packet;
  }

  private nextCursor(): Cursor {
    const { fields, budget } = this.context;
    for (;;) {
      const cursor = this.order.current;
      if (cursor) return cursor;
      if (this.volumeCount === this.volumes.length) break;
      budget.steps.take(1 + this.resolutionCount, fields.offset * 8);
      this.order.begin(this.volumes[this.volumeCount++]);
    }
    const message = `tile ${this.tile.index} has ${this.packetCount} packets in its progression, but more`;
    if (this.packed && this.packed.fields.available > 0) throw this.packed.fault(`${message} packed headers follow`);
    fields.need("the rest of the tile-part", 1);
    throw new DecodeError("length-mismatch", `${message} bytes follow in the tile-part`, fields.offset * 8);
  }
}
