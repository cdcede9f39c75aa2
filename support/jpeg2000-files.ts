// Small valid JPEG 2000 files that have every box and marker segment, for tests to break and for the fuzzer to mutate.
import { box, cod, codestream, join, poc, qcd, segment, siz, tilePart, u16, u32 } from "./jpeg2000-streams.js";

export const letters = (text: string): Uint8Array => Buffer.from(text, "latin1");

/** A codestream of 8 by 8 with an empty packet for each component. `depths` are the Ssiz. */
export function blankImage(depths: readonly number[]): Uint8Array {
  const grid = siz({ size: [8, 8], steps: depths.map(() => [1, 1]), depths });
  return codestream([grid, cod(), qcd(), tilePart(depths.map(() => 0))]);
}

export function ihdr({ height = 8, width = 8, count = 1, bpc = 7, c = 7, unknown = 0, ipr = 0 } = {}): Uint8Array {
  return box("ihdr", u32(height), u32(width), u16(count), [bpc, c, unknown, ipr]);
}

export const colr = (colourspace: number): Uint8Array => box("colr", [1, 0, 0], u32(colourspace));

/** Each description is Cn, Typ and Asoc. */
export const cdef = (...descriptions: number[][]): Uint8Array =>
  box("cdef", u16(descriptions.length), descriptions.flat().flatMap(u16));

export const ftyp = (brand: string, version: number, compatible: string): Uint8Array =>
  box("ftyp", letters(brand), u32(version), letters(compatible));

/** A header and a tag table. Every tag has the same four bytes as its data. */
export function iccProfile({ kind = "mntr", space = "GRAY", connection = "XYZ ", tags = ["kTRC"] } = {}): Uint8Array {
  const size = 132 + tags.length * 12 + 4;
  const header = [
    u32(size),
    new Uint8Array(8),
    letters(kind + space + connection),
    new Uint8Array(12),
    letters("acsp"),
  ];
  const table = tags.flatMap((tag) => [letters(tag), u32(size - 4), u32(4)]);
  return join([...header, new Uint8Array(88), u32(tags.length), ...table, u32(0)]);
}

export function jp2File({
  type = ftyp("jp2 ", 0, "jp2 "),
  header = [ihdr(), colr(17)],
  image = blankImage([7]),
  after = [] as Uint8Array[],
} = {}): Uint8Array {
  return join([box("jP  ", [13, 10, 0x87, 10]), type, box("jp2h", ...header), box("jp2c", image), ...after]);
}

export function fileWithEveryBox(): Uint8Array {
  const resolution = [...[1, 1, 1, 1].flatMap(u16), 0, 0];
  return jp2File({
    header: [
      ihdr({ count: 2, bpc: 255, ipr: 1 }),
      box("bpcc", [0, 7]),
      box("colr", [2, 0, 0], iccProfile()),
      colr(17),
      box("pclr", u16(2), [1, 9], u16(0), u16(1023)),
      box("cmap", u16(0), [1, 0], u16(1), [0, 0]),
      cdef([0, 0, 1], [1, 1, 0]),
      box("res ", box("resc", resolution), box("resd", resolution)),
    ],
    image: blankImage([0, 7]),
    after: [
      box("jp2i"),
      box("xml ", letters('<?xml version="1.0"?><!DOCTYPE a [<!ENTITY e "x">]><a b="&e;"><!-- c --><d/>&#33;</a>')),
      box("uuid", new Uint8Array(16)),
      box("uinf", box("ulst", u16(1), new Uint8Array(16)), box("url ", u32(0), letters("a\0"))),
    ],
  });
}

/** Two layers in two tile-parts. The first has a packet of 7 bytes, and the second an empty one. */
export function codestreamWithEverySegment(): Uint8Array {
  return codestream([
    siz({ size: [8, 8] }),
    cod({ layers: 2 }),
    qcd(),
    segment(0xff5d, [0, 0x40, 0x48]),
    segment(0xff5e, [0, 0, 3]),
    poc([[0, 0, 2, 1, 1, 0]]),
    segment(0xff55, [0, 0x10], [0], u16(27), [0], u16(21)),
    segment(0xff57, [0], [1, 7], [1, 1]),
    segment(0xff63, u32(0)),
    segment(0xff64, [0, 1], letters("text")),
    tilePart([0xc4, 0xa0, 1, 2, 3, 4, 5], { count: 2, header: segment(0xff58, [0, 7]) }),
    tilePart([0], { index: 1, header: segment(0xff58, [0, 1]) }),
  ]);
}
