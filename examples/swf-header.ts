// The header of an uncompressed SWF file, after the SWF File Format Specification, version 19.
// Run it with: npx tsx examples/swf-header.ts
import { fileURLToPath } from "node:url";
import { atomic, type Code, MsbWriter, signedWidth, toHexString } from "bitloom";
import { constant, fixedPoint, type Infer, littleEndian, padded, string, struct, uint } from "bitloom/message";

/** In twips, of which a pixel has 20. */
export interface Rectangle {
  xMin: number;
  xMax: number;
  yMin: number;
  yMax: number;
}

const edges = ({ xMin, xMax, yMin, yMax }: Rectangle): number[] => [xMin, xMax, yMin, yMax];
const widthOf = (value: Rectangle): number => Math.max(...edges(value).map(signedWidth));

/** RECT: a width in 5 bits, then four signed fields of that width. Three methods make it a field like any other. */
const rectangle: Code<Rectangle> = atomic({
  write(writer, value) {
    const width = widthOf(value);
    writer.writeBits(width, 5);
    for (const edge of edges(value)) writer.writeSigned(edge, width);
  },
  read(reader) {
    const width = reader.readBits(5);
    const next = (): number => reader.readSigned(width);
    return { xMin: next(), xMax: next(), yMin: next(), yMax: next() };
  },
  bitLength: (value) => 5 + 4 * widthOf(value),
});

/** For an MSB stream. */
export const swfHeader = struct({
  signature: constant(string({ fixedBytes: 3 }), "FWS"),
  version: uint(8),
  fileLength: littleEndian(uint(32)),
  frameSize: padded(rectangle),
  frameRate: littleEndian(fixedPoint(8, 8)),
  frameCount: littleEndian(uint(16)),
});

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const frameSize = { xMin: 0, xMax: 550 * 20, yMin: 0, yMax: 400 * 20 };
  const header: Infer<typeof swfHeader> = { version: 3, fileLength: 79, frameSize, frameRate: 12, frameCount: 1 };
  const writer = new MsbWriter();
  swfHeader.write(writer, header);
  console.log(toHexString(writer));
}
