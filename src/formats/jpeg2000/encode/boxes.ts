// The least JP2 file around a codestream (ITU-T T.800 annex I).

import { patchBits } from "../../../bitio/revisit.js";
import type { MsbWriter } from "../../../bitio/writers/msb-writer.js";
import {
  COLOUR_CHANNEL,
  ENUMERATED_COLOURSPACE,
  GREYSCALE,
  JP2_SIGNATURE,
  OPACITY_CHANNEL,
  SRGB,
  UNSPECIFIED,
  WAVELET_COMPRESSION,
  WHOLE_IMAGE,
} from "../syntax/boxes.js";
import { depthByte } from "../syntax/coding-segments.js";
import type { ImageGrid } from "../syntax/structure.js";

export function writeJp2(writer: MsbWriter, grid: ImageGrid, writeCodestream: () => void): void {
  const count = grid.components.length;
  const colours = count >= 3 ? 3 : 1;
  writer.writeBytes(Uint8Array.from(JP2_SIGNATURE));
  writeBox(writer, "ftyp", () => {
    writeType(writer, "jp2 ");
    writer.writeBits(0, 32);
    writeType(writer, "jp2 ");
  });
  writeBox(writer, "jp2h", () => {
    writeBox(writer, "ihdr", () => {
      for (const side of [grid.y1, grid.x1]) writer.writeBits(side, 32);
      writer.writeBits(count, 16);
      // The last two say that the colourspace is known, and that there is no box of intellectual property rights.
      for (const byte of [depthByte(grid.components[0]), WAVELET_COMPRESSION, 0, 0]) writer.writeBits(byte, 8);
    });
    writeBox(writer, "colr", () => {
      for (const byte of [ENUMERATED_COLOURSPACE, 0, 0]) writer.writeBits(byte, 8);
      writer.writeBits(colours === 3 ? SRGB : GREYSCALE, 32);
    });
    if (count > colours) writeBox(writer, "cdef", () => writeChannels(writer, colours, grid.components[0].signed));
  });
  writeBox(writer, "jp2c", writeCodestream);
}

/** The colours in their order, and then opacity. That must be unsigned (table I.16), so a signed channel gets no type. */
function writeChannels(writer: MsbWriter, colours: number, signed: boolean): void {
  const lastRole = signed ? [UNSPECIFIED, UNSPECIFIED] : [OPACITY_CHANNEL, WHOLE_IMAGE];
  writer.writeBits(colours + 1, 16);
  for (let channel = 0; channel <= colours; channel++) {
    const role = channel < colours ? [COLOUR_CHANNEL, channel + 1] : lastRole;
    for (const word of [channel, ...role]) writer.writeBits(word, 16);
  }
}

function writeBox(writer: MsbWriter, type: string, writeContents: () => void): void {
  const start = writer.bytePosition;
  writer.writeBits(0, 32);
  writeType(writer, type);
  writeContents();
  patchBits(writer, start * 8, writer.bytePosition - start, 32);
}

function writeType(writer: MsbWriter, type: string): void {
  for (const letter of type) writer.writeBits(letter.charCodeAt(0), 8);
}
