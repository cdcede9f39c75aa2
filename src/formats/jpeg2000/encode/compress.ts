import { patchBits } from "../../../bitio/revisit.js";
import { MsbWriter } from "../../../bitio/writers/msb-writer.js";
import { writeCod, writeSiz } from "../syntax/coding-segments.js";
import { COD, EOC, PSOT_OFFSET, QCD, SIZ, SOC, SOD, SOT } from "../syntax/constants.js";
import { HH, HL, LH, LL, tileArea, tileCount } from "../syntax/geometry.js";
import { writeSegment } from "../syntax/marker-segment.js";
import { writeQcd } from "../syntax/other-segments.js";
import { writeJp2 } from "./boxes.js";
import { TilePacketWriter } from "./layers.js";
import {
  type EncodingPlan,
  type Jpeg2000EncodeOptions,
  type Jpeg2000Image,
  likelyLength,
  planEncoding,
} from "./options.js";
import { bandExponent, TileEncoder } from "./tiles.js";

/** Enough for photographs. Contrived colours, and the wavelet's rounding at a depth of a bit or two, can need more. */
const USUAL_GUARD_BITS = 2;

/**
 * Compresses an image without loss, as JPEG 2000 Part 1: a raw codestream, or with `jp2: true` a JP2 file.
 *
 * @example
 * const { width, height, data } = context.getImageData(0, 0, 640, 480);
 * const file = encodeJpeg2000({ width, height, components: 4, bitDepth: 8, samples: data }, { jp2: true });
 */
export function encodeJpeg2000(image: Jpeg2000Image, options?: Jpeg2000EncodeOptions): Uint8Array<ArrayBuffer> {
  const plan = planEncoding(image, options);
  const writer = new MsbWriter({ initialCapacity: likelyLength(plan.samples.length, plan) });
  if (plan.jp2) writeJp2(writer, plan.grid, () => writeCodestream(writer, plan));
  else writeCodestream(writer, plan);
  return writer.wholeBytes.slice();
}

function writeCodestream(writer: MsbWriter, plan: EncodingPlan): void {
  const { grid, style } = plan;
  const tiles = new TileEncoder(plan);
  const packets = new TilePacketWriter(plan);
  writer.writeBits(SOC, 16);
  writeSegment(writer, SIZ, () => writeSiz(writer, grid));
  writeSegment(writer, COD, () => writeCod(writer, style));

  // The first tile settles the main header's guard bits. A later one that needs more says so in its own header.
  let mainGuardBits = USUAL_GUARD_BITS;
  for (let index = 0; index < tileCount(grid); index++) {
    const tile = tiles.encode(tileArea(grid, index));
    const guardBits = Math.max(mainGuardBits, tile.guardBits);
    if (index === 0) {
      mainGuardBits = guardBits;
      writeQuantization(writer, plan, guardBits);
    }
    const start = writer.bytePosition;
    writeSegment(writer, SOT, () => {
      writer.writeBits(index, 16);
      writer.writeBits(0, 32);
      // Part 0 of 1.
      writer.writeBits(0, 8);
      writer.writeBits(1, 8);
    });
    if (guardBits > mainGuardBits) writeQuantization(writer, plan, guardBits);
    writer.writeBits(SOD, 16);
    packets.write(writer, tile, guardBits);
    patchBits(writer, (start + PSOT_OFFSET) * 8, writer.bytePosition - start, 32);
  }
  writer.writeBits(EOC, 16);
}

function writeQuantization(writer: MsbWriter, { grid, style }: EncodingPlan, guardBits: number): void {
  const bands = [LL];
  for (let level = 0; level < style.component.decompositionLevels; level++) bands.push(HL, LH, HH);
  const exponents = bands.map((orientation) => bandExponent(grid.components[0].bitDepth, orientation));
  writeSegment(writer, QCD, () => writeQcd(writer, guardBits, exponents));
}
