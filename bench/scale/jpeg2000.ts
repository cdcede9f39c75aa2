import { DecodeError } from "bitloom";
import { verify } from "bitloom/inspect";
import { encodeJpeg2000, type Jpeg2000EncodeOptions, parseJpeg2000 } from "bitloom/jpeg2000";
import { jp2File, letters } from "../../support/jpeg2000-files.js";
import {
  box,
  cod,
  codestream,
  type Grid,
  join,
  poc,
  qcd,
  type Style,
  segment,
  siz,
  tilePart,
} from "../../support/jpeg2000-streams.js";
import { seededRandom } from "../../support/random.js";
import type { ScaleCase } from "../scale-run.js";

const repeated = (pattern: Uint8Array | number[], size: number): Uint8Array =>
  Buffer.alloc(size - (size % pattern.length), Uint8Array.from(pattern));

/** Comments of 10 kB. They bring a shape that stays within the limits up to the size asked for. */
const filler = (size: number): Uint8Array => repeated(segment(0xff64, new Uint8Array(9996)), size);

const stream = (grid: Grid, style: Style, pieces: Uint8Array[]): Uint8Array =>
  codestream([siz(grid), cod(style), qcd(), ...pieces]);

const times = (count: number, make: (index: number) => Uint8Array): Uint8Array[] =>
  Array.from({ length: Math.ceil(count) }, (_, index) => make(index));

/** The input must be accepted, or be refused at `limit`, which the larger sizes pass. */
function parsing(name: string, build: (size: number) => Uint8Array, limit?: string): ScaleCase {
  return {
    name: `parseJpeg2000: ${name}`,
    prepare(size) {
      const bytes = build(size);
      return () => {
        try {
          parseJpeg2000(bytes);
        } catch (error) {
          if (!(error instanceof DecodeError && error.code === limit)) throw error;
        }
      };
    },
  };
}

/** The input must be found sound. */
function verifying(name: string, build: (size: number) => Uint8Array): ScaleCase {
  return {
    name: `verify JPEG 2000: ${name}`,
    prepare(size) {
      const bytes = build(size);
      return () => {
        const { ok, problems } = verify(bytes);
        if (!ok) throw new Error(problems[0].message);
      };
    },
  };
}

function encoding(name: string, bound: number, options: Jpeg2000EncodeOptions): ScaleCase {
  return {
    name: `encodeJpeg2000: ${name}`,
    prepare(size) {
      const side = Math.floor(Math.sqrt(size));
      const random = seededRandom(1);
      const samples = new Uint8Array(side * side).map(() => random(bound));
      return () => {
        const encoded = encodeJpeg2000({ width: side, height: side, components: 1, bitDepth: 8, samples }, options);
        if (parseJpeg2000(encoded).length !== encoded.length) throw new Error("the codestream does not parse");
      };
    },
  };
}

const SMALL: Grid = { size: [8, 8] };
const MANY_TILES: Grid = { size: [255, 257], tile: [1, 1] };
/** A row of precincts, each of one sample. */
const precinctRow = (count: number): Grid => ({ size: [Math.ceil(count), 1] });

/** `count` tile-parts, which go round all the tiles. */
const tileParts = (count: number, data: Uint8Array, header?: Uint8Array): Uint8Array[] =>
  times(count, (index) => tilePart(data, { tile: index % 65535, index: Math.floor(index / 65535), header }));

const cases: ScaleCase[] = [
  parsing("a million empty packets for every 50 MB", (size) => {
    const precincts = Math.ceil(size / 50 / 1000);
    const style = { precincts: [0], layers: 1000, progression: 3 };
    return stream(precinctRow(precincts), style, [filler(size), tilePart(new Uint8Array(precincts * 1000))]);
  }),
  parsing(
    "nothing but empty packets",
    (size) => stream(precinctRow(size / 50000), { precincts: [0], layers: 50000 }, [tilePart(new Uint8Array(size))]),
    "packet-limit",
  ),
  parsing("2^20 code-blocks dismissed in each packet", (size) => {
    const [layers, grid] = [Math.ceil(size / 2000), { size: [4096, 4096] }];
    return stream(grid, { block: [2, 2], layers }, [filler(size), tilePart(repeated([0x80], layers))]);
  }),
  parsing("a precinct that stays open for every 100 B", (size) => {
    const precincts = Math.ceil(size / 100);
    const data = repeated([0xe0], precincts);
    return stream(precinctRow(precincts), { precincts: [0], layers: 2 }, [filler(size), tilePart(data)]);
  }),
  parsing(
    "a code-block in 8 layers for every 200 B",
    (size) => {
      // The first packet of a precinct of 2 by 1 includes both, and each later one has both again.
      const precincts = Math.ceil(size / 400);
      const data = join([repeated([0xf8, 0x18, 0x00], precincts * 3), repeated([0xc1, 0x00], precincts * 14)]);
      return stream({ size: [precincts * 8, 1] }, { precincts: [3], block: [2, 2], layers: 8 }, [
        filler(size),
        tilePart(data),
      ]);
    },
    "segment-limit",
  ),
  parsing("65,535 tiles in many parts", (size) =>
    stream(MANY_TILES, {}, [filler(size), ...tileParts(size / 400, new Uint8Array(0))]),
  ),
  parsing(
    "POC entries that find no packet",
    (size) => {
      const header = poc(Array(9000).fill([32, 0, 1, 33, 1, 2]));
      const parts = times(size / header.length, (tile) =>
        tilePart([0], { tile, header: join([header, poc([[0, 0, 1, 1, 1, 0]])]) }),
      );
      return stream(MANY_TILES, {}, parts);
    },
    "packet-limit",
  ),
  parsing(
    "16,384 components, empty in every tile",
    (size) => {
      const grid = { size: [255, 255], origin: [1, 1], tile: [2, 2], steps: Array(16384).fill([255, 255]) };
      return stream(grid, {}, [filler(size), ...tileParts(16000, new Uint8Array(0))]);
    },
    "work-limit",
  ),
  parsing(
    "empty PPT segments",
    (size) => {
      const header = join(times(256, (index) => segment(0xff61, [index], new Uint8Array(0))));
      return stream(MANY_TILES, {}, tileParts(size / header.length, new Uint8Array(0), header));
    },
    "packet-limit",
  ),
  parsing("markers without a segment", (size) => stream(SMALL, {}, [repeated([0xff, 0x30], size), tilePart([0])])),
  parsing("empty comments", (size) => stream(SMALL, {}, [repeated(segment(0xff64, [0, 1]), size), tilePart([0])])),
  parsing("empty boxes", (size) => {
    const file = encodeJpeg2000(
      { width: 1, height: 1, components: 1, bitDepth: 8, samples: new Uint8Array(1) },
      { jp2: true },
    );
    return join([file, repeated(box("free"), size)]);
  }),
  verifying("short comments", (size) =>
    stream(SMALL, {}, [repeated(segment(0xff64, [0, 1, 65]), size), tilePart([0])]),
  ),
  verifying("a packet in PLT for every 50 B", (size) => {
    const precincts = Math.ceil(size / 50 / 1000);
    const header = join(
      times(precincts / 50, (index) =>
        segment(0xff58, [index], repeated([1], Math.min(50, precincts - index * 50) * 1000)),
      ),
    );
    return stream(precinctRow(precincts), { precincts: [0], layers: 1000 }, [
      filler(size),
      tilePart(new Uint8Array(precincts * 1000), { header }),
    ]);
  }),
  verifying("nested XML", (size) => {
    const depth = Math.floor(size / 7);
    return jp2File({ after: [box("xml ", letters("<a>".repeat(depth) + "</a>".repeat(depth)))] });
  }),
  encoding("flat", 1, {}),
  encoding("noise, in tiles and layers", 256, { tileWidth: 256, tileHeight: 256, layers: 8 }),
];

export default cases;
