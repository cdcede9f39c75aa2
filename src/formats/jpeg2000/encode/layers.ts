import { MsbWriter } from "../../../bitio/writers/msb-writer.js";
import { StuffedWriter } from "../../../bitio/writers/stuffed-writer.js";
import type { Resolution } from "../syntax/geometry.js";
import type { Contribution } from "../syntax/packet-header.js";
import { PacketOrder, wholeVolume } from "../syntax/progression.js";
import type { CodedBlock } from "./blocks.js";
import { writePacketThrough } from "./custom-packet.js";
import { type EncodingPlan, likelyLength } from "./options.js";
import { PacketHeaderWriter } from "./packet-header-writer.js";
import { bandExponent, type CodedBand, type CodedTile } from "./tiles.js";

// Layers go by rank, which counts passes: a pass of three ranks more mends twice the error in the image. That holds for
// a bit-plane higher up, and about as well for a decomposition level deeper down.
/** By orientation, how far the 5/3 synthesis filters' gain lies below 2^level, in ranks. */
const GAIN_SHORTFALL = [2, 4, 4, 7];

/** The rank of a code-block's last pass. */
function lowestRank({ number, style }: Resolution, orientation: number): number {
  const level = style.decompositionLevels - Math.max(0, number - 1);
  return 3 * level - GAIN_SHORTFALL[orientation];
}

/** Writes a tile's packets. Its layers take even shares of the ranks, the same in every tile. */
export class TilePacketWriter {
  private readonly header = new StuffedWriter();
  private readonly body: MsbWriter;
  private readonly bitDepth: number;

  constructor(private readonly plan: EncodingPlan) {
    const { components, tileWidth, tileHeight } = plan.grid;
    this.bitDepth = components[0].bitDepth;
    this.body = new MsbWriter({ initialCapacity: likelyLength(tileWidth * tileHeight, plan) });
  }

  write(writer: MsbWriter, tile: CodedTile, guardBits: number): void {
    const { progression, layers, sop, eph } = this.plan.style.tile;
    const headers = tile.precincts.map((precincts) => precincts.map((bands) => this.headerWriter(bands, guardBits)));
    const order = new PacketOrder(tile.area, tile.resolutions, layers);
    order.begin(wholeVolume(progression));
    for (let number = 0; order.current; order.advance(), number++) {
      const { resolution, index, precinct, layer } = order.current;
      const contributions = this.gather(resolution, tile.precincts[index][precinct], layer);
      writePacketThrough(this.header, writer, headers[index][precinct].state, {
        sop: sop ? number % 0x10000 : undefined,
        header: { contributions },
        eph,
        body: this.body.wholeBytes,
      });
    }
  }

  private headerWriter(bands: readonly CodedBand[], guardBits: number): PacketHeaderWriter {
    const zeroBitPlanes = bands.map(({ orientation, blocks }) => {
      const bandPlanes = guardBits + bandExponent(this.bitDepth, orientation) - 1;
      return blocks.map(({ bitPlanes }) => bandPlanes - bitPlanes);
    });
    return new PacketHeaderWriter({ bands }, { zeroBitPlanes });
  }

  /** Lists what a precinct's code-blocks add in `layer`, and puts their bytes in `body`. */
  private gather(resolution: Resolution, bands: readonly CodedBand[], layer: number): Contribution[] {
    const contributions: Contribution[] = [];
    this.body.reset();
    for (const [band, { columns, orientation, blocks }] of bands.entries()) {
      const rank = lowestRank(resolution, orientation);
      const [heldBefore, heldAfter] = [this.passesHeldBack(layer, rank), this.passesHeldBack(layer + 1, rank)];
      for (let index = 0; heldAfter < heldBefore && index < blocks.length; index++) {
        const block = blocks[index];
        const [from, to] = [passesSent(block, heldBefore), passesSent(block, heldAfter)];
        if (from === to) continue;
        const [start, end] = [block.lengths[from], block.lengths[to]];
        // A view of a small array costs more than coding it did.
        const piece = end - start === block.codeword.length ? block.codeword : block.codeword.subarray(start, end);
        const y = Math.floor(index / columns);
        contributions.push({ band, x: index % columns, y, passes: to - from, lengths: [piece.length] });
        this.body.writeBytes(piece);
      }
    }
    return contributions;
  }

  /** How many of a code-block's last passes are still to come after `layerCount` layers. */
  private passesHeldBack(layerCount: number, lowest: number): number {
    const ranks = 3 * this.bitDepth;
    // Spare layers stay empty at the end: OpenJPEG misreads a code-block that is first included in a very late one.
    const layers = Math.min(this.plan.style.tile.layers, ranks);
    if (layerCount === 0) return Infinity;
    if (layerCount >= layers) return 0;
    return Math.max(0, Math.round((ranks * (layers - layerCount)) / layers) - lowest);
  }
}

/** Passes that take no further byte go with those before them, as Grok misreads a contribution of 0 bytes. */
function passesSent({ lengths }: CodedBlock, heldBack: number): number {
  let passes = Math.max(0, lengths.length - 1 - heldBack);
  if (lengths[passes] === 0) return 0;
  while (passes + 1 < lengths.length && lengths[passes + 1] === lengths[passes]) passes++;
  return passes;
}
