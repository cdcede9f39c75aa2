// QCD, QCC and RGN, against the subbands and the packets (T.800 A.6.3 to A.6.5, B.10.5, E.1, H.1).
import type { Observer } from "../../../formats/jpeg2000/decode/context.js";
import { describeBlock } from "../../../formats/jpeg2000/decode/packet-header-reader.js";
import { describePacket } from "../../../formats/jpeg2000/decode/packets.js";
import { MAX_LEVELS } from "../../../formats/jpeg2000/syntax/coding-segments.js";
import type { Unit } from "../../../formats/jpeg2000/syntax/fields.js";
import { NO_QUANTIZATION, SCALAR_DERIVED } from "../../../formats/jpeg2000/syntax/other-segments.js";
import type { ParsedPacket, Precinct, Tile, TilePart } from "../../../formats/jpeg2000/syntax/structure.js";
import { counted } from "../../words.js";
import { fault, fieldOf, fieldsOf, type Warn } from "./units.js";

interface Quantization {
  name: string;
  bitOffset: number;
  style: number;
  guardBits: number;
  /** By subband, LL first. A derived style has only that one. */
  exponents: number[];
}

/** What one header says. The maps are by component. */
interface Header {
  qcd?: Quantization;
  qccs?: Map<number, Quantization>;
  shifts?: Map<number, number>;
}

const subbandCount = (levels: number): number => 3 * levels + 1;

function quantizationOf(segment: Unit): Quantization {
  const { name, bitOffset } = segment;
  const flags = fieldOf(segment, `S${name.toLowerCase()}`).value;
  const steps = fieldsOf(segment, `SP${name.toLowerCase()}`);
  const style = flags & 31;
  if (steps.length % 3 !== 1 || steps.length > subbandCount(MAX_LEVELS)) {
    const message = `${name} has ${steps.length} step sizes, but must have 1, and 3 for each of up to ${MAX_LEVELS} levels`;
    throw fault("bad-quantization", message, segment);
  }
  const odd = style === NO_QUANTIZATION && steps.find(({ value }) => value & 7);
  if (odd) throw fault("reserved-bits", `${odd.name} must have its low 3 bits clear, got ${odd.value}`, odd);
  const exponents = steps.map(({ value }) => value >> (style === NO_QUANTIZATION ? 3 : 11));
  return { name, bitOffset, style, guardBits: flags >> 5, exponents };
}

/** Equation E-5 derives a subband's exponent from that of LL. */
function exponentOf({ style, exponents }: Quantization, resolution: number, band: number): number {
  if (resolution === 0) return exponents[0];
  return style === SCALAR_DERIVED ? exponents[0] - (resolution - 1) : exponents[subbandCount(resolution - 1) + band];
}

export class QuantizationRules implements Partial<Observer> {
  private readonly main: Header = {};
  /** The one that is being read. */
  private header: Header = this.main;
  private readonly tiles = new Map<Tile, Header>();
  /** How many more passes each code-block may have, from its first contribution to its precinct's last packet. */
  private readonly passesLeft = new Map<Precinct, Map<number, number>>();

  constructor(private readonly warn: Warn) {}

  segment(segment: Unit): void {
    const { header } = this;
    if (segment.name === "SOT") {
      this.header = {};
    } else if (segment.name === "QCD") {
      header.qcd = quantizationOf(segment);
    } else if (segment.name === "QCC") {
      header.qccs ??= new Map();
      header.qccs.set(fieldOf(segment, "Cqcc").value, quantizationOf(segment));
    } else if (segment.name === "RGN") {
      header.shifts ??= new Map();
      header.shifts.set(fieldOf(segment, "Crgn").value, fieldOf(segment, "SPrgn").value);
    }
  }

  tilePartHeader({ tile, index }: TilePart): void {
    if (index > 0) return;
    this.tiles.set(tile, this.header);
    for (const [component, { decompositionLevels: levels, wavelet }] of tile.components.entries()) {
      const quantization = this.quantizationIn(tile, component);
      const { name, style, exponents } = quantization;
      // Spare step sizes are allowed, since resolutions may be dropped without a change to this segment.
      if (style !== SCALAR_DERIVED && exponents.length < subbandCount(levels)) {
        const subbands = `component ${component} of tile ${tile.index} has ${subbandCount(levels)} subbands`;
        throw fault(
          "bad-quantization",
          `${name} has ${counted(exponents.length, "step size")}, but ${subbands}`,
          quantization,
        );
      }
      if (exponentOf(quantization, levels, 0) < 0) this.doubt(quantization, "derives an exponent below 0");
      if (wavelet === "5/3" && style !== NO_QUANTIZATION) this.doubt(quantization, "quantizes the reversible wavelet");
    }
  }

  packet({ tile }: TilePart, { precinct, layer, header }: ParsedPacket, start: number): void {
    const isLast = layer + 1 === tile.layers;
    let blocks = this.passesLeft.get(precinct);
    for (const { band, x, y, zeroBitPlanes, passes } of header.contributions) {
      const key = (y * precinct.bands[band].columns + x) * 3 + band;
      // The first bit-plane has one pass, and each other has three.
      const room =
        zeroBitPlanes === undefined
          ? (blocks?.get(key) ?? 0)
          : 3 * (this.bitPlanes(tile, precinct, band) - zeroBitPlanes) - 2;
      if (passes > room) {
        const block = `code-block ${describeBlock(precinct, band, x, y)} of ${describePacket(tile, precinct, layer)}`;
        const planes = `${this.quantizationIn(tile, precinct.component).name} gives its subband ${counted(this.bitPlanes(tile, precinct, band), "bit-plane")}`;
        const message = `${block} adds coding passes that it has no bit-planes for: ${passes}, with room for ${Math.max(0, room)}, as ${planes}`;
        throw fault("too-many-passes", message, { bitOffset: start * 8 });
      }
      if (isLast) continue;
      blocks ??= new Map();
      blocks.set(key, room - passes);
    }
    if (isLast) this.passesLeft.delete(precinct);
    else if (blocks) this.passesLeft.set(precinct, blocks);
  }

  /** A tile's QCC beats its QCD, which beats the main QCC, which beats the main QCD. The parser has seen that one. */
  private quantizationIn(tile: Tile, component: number): Quantization {
    const own = this.tiles.get(tile);
    return (own?.qccs?.get(component) ?? own?.qcd ?? this.main.qccs?.get(component) ?? this.main.qcd) as Quantization;
  }

  /** Equation E-2, and the shift of a region of interest. */
  private bitPlanes(tile: Tile, { component, resolution }: Precinct, band: number): number {
    const quantization = this.quantizationIn(tile, component);
    const shift = this.tiles.get(tile)?.shifts?.get(component) ?? this.main.shifts?.get(component) ?? 0;
    return quantization.guardBits + exponentOf(quantization, resolution, band) - 1 + shift;
  }

  private doubt({ name, bitOffset }: Quantization, finding: string): void {
    this.warn("doubtful-value", `${name} ${finding}`, bitOffset);
  }
}
