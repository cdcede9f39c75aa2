// Baseline JPEG in grey (ITU-T T.81), with optimal Huffman tables and restarts. Of a colour file it reads the luma.
//   npx tsx examples/jpeg.ts in.pgm out.jpg
//   npx tsx examples/jpeg.ts in.jpg out.pgm
//   NODE_OPTIONS=--import=tsx npx bitloom inspect in.jpg --with examples/jpeg.ts --html in.html
import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import {
  atOffset,
  type BitReader,
  type Code,
  DecodeError,
  ExtraBits,
  HuffmanCode,
  labelled,
  MsbReader,
  named,
  StuffedReader,
  StuffedWriter,
  subReader,
} from "bitloom";
import { type Image, type Spectrum, toImage, toSpectrum } from "./jpeg-dct.js";

type Component = { id: number; across: number; down: number; table: number };
type Frame = { width: number; height: number; components: Component[] };
type Put = (table: number, symbol: number, value: number) => void;

const [SOF0, DHT, RST0, SOI, EOI, SOS, DQT, DRI, APP0] = [0xc0, 0xc4, 0xd0, 0xd8, 0xd9, 0xda, 0xdb, 0xdd, 0xe0];
const SEGMENTS: Record<number, string> = { [SOF0]: "SOF0", [DHT]: "DHT", [SOS]: "SOS", [DQT]: "DQT", [DRI]: "DRI" };
const [DC, AC, END_OF_BLOCK, SIXTEEN_ZEROS] = [0x00, 0x10, 0x00, 0xf0];

/** F.1.2.1: the symbol is the size of the magnitude, and a negative value is sent as its ones' complement. */
const magnitudes = ExtraBits.fromRule({
  symbolCount: 12,
  symbolOf: (value) => 32 - Math.clz32(Math.abs(value)),
  widthOf: (size) => size,
  valueAt: (size, extra) => (extra < (1 << size) >> 1 ? extra + 1 - (1 << size) : extra),
  extraOf: (value, size) => (value < 0 ? value - 1 + (1 << size) : value),
});

/** Gives `put` each symbol of the scan, with the value whose extra bits follow it. */
function walkScan(coefficients: Int16Array, interval: number, put: Put, restart?: (marker: number) => void): void {
  for (let block = 0; block * 64 < coefficients.length; block++) {
    const restarts = block > 0 && block % interval === 0;
    if (restarts) restart?.(RST0 + ((block / interval - 1) & 7));
    const difference = coefficients[block * 64] - (restarts || block === 0 ? 0 : coefficients[block * 64 - 64]);
    put(DC, magnitudes.symbolOf(difference), difference);
    let zeros = 0;
    for (let index = 1; index < 64; index++) {
      const value = coefficients[block * 64 + index];
      for (; value !== 0 && zeros > 15; zeros -= 16) put(AC, SIXTEEN_ZEROS, 0);
      if (value !== 0) put(AC, (zeros << 4) | magnitudes.symbolOf(value), value);
      zeros = value === 0 ? zeros + 1 : 0;
    }
    if (zeros > 0) put(AC, END_OF_BLOCK, 0);
  }
}

/** A restart marker comes after each `interval` blocks, or never if that is 0. */
export function writeSpectrum({ width, height, steps, coefficients }: Spectrum, interval: number): Uint8Array {
  const word = (value: number): number[] => [value >> 8, value & 0xff];
  const segment = (marker: number, ...body: number[]): number[] => [0xff, marker, ...word(2 + body.length), ...body];
  if (Math.min(width, height) < 1 || Math.max(width, height) > 0xffff)
    throw new RangeError("a side has 1 to 65535 pixels");
  const header = [0xff, SOI, ...segment(DQT, 0, ...steps), ...segment(DRI, ...word(interval))];
  header.push(...segment(SOF0, 8, ...word(height), ...word(width), 1, 1, 0x11, 0));
  const histograms: Record<number, Uint32Array> = { [DC]: new Uint32Array(256), [AC]: new Uint32Array(256) };
  walkScan(coefficients, interval, (table, symbol) => histograms[table][symbol]++);
  const codes: HuffmanCode[] = [];
  for (const table of [DC, AC]) {
    codes[table] = HuffmanCode.fromCounts(histograms[table], { maxLength: 16, reserveAllOnes: true });
    const { counts, symbols } = codes[table].toLengthCounts(16);
    header.push(...segment(DHT, table, ...counts, ...symbols));
  }
  header.push(...segment(SOS, 1, 1, 0, 0, 63, 0));
  const scan = new StuffedWriter({ stuffing: "jpeg" });
  const put: Put = (table, symbol, value) => {
    codes[table].write(scan, symbol);
    magnitudes.writeExtra(scan, value);
  };
  walkScan(coefficients, interval, put, (marker) => scan.writeMarker(marker));
  scan.writeMarker(EOI);
  return new Uint8Array(Buffer.concat([Uint8Array.from(header), scan.finish()]));
}

function demand(holds: unknown, reader: BitReader, message: string, code = "bad-jpeg"): asserts holds {
  if (!holds) throw new DecodeError(code, message, reader.bitOffset);
}

/** Reads a field under its name in the standard, for errors and for the inspector. */
function field(reader: BitReader, name: string, width: number): number {
  return labelled(reader, name, () => reader.readBits(width));
}

export function readSpectrum(bytes: Uint8Array): Spectrum {
  const file = new MsbReader(bytes);
  demand(field(file, "SOI", 16) === (0xff00 | SOI), file, "a JPEG file starts with FF D8");
  const steps: Uint8Array[] = [];
  const codes: HuffmanCode[] = [];
  let frame: Frame | undefined;
  let interval = 0;

  /** At SOS it gives the frame, and each component's DC and AC code. */
  function readSegment(): [Frame, Code[][]] | undefined {
    const [marker, length] = [field(file, "marker", 16) ^ 0xff00, field(file, "length", 16)];
    demand(marker <= 0xff && length >= 2, file, "a marker segment must come next");
    const body = subReader(file, (length - 2) * 8);
    if (marker >= APP0) return undefined;
    demand(marker in SEGMENTS, body, "this is no baseline file", "unsupported");
    if (marker === SOF0) frame = readFrame(body);
    if (marker === DRI) interval = field(body, "Ri", 16);
    while (marker === DQT && body.bitsLeft > 0)
      steps[field(body, "Tq", 8)] = labelled(body, "Qk", () => body.readBytes(64));
    while (marker === DHT && body.bitsLeft > 0) codes[field(body, "TcTh", 8)] = readHuffmanTable(body);
    if (marker !== SOS) return undefined;
    demand(frame && field(body, "Ns", 8) === frame.components.length, body, "one scan must hold it all", "unsupported");
    const pairs = frame.components.map(({ id, table }) => {
      demand(field(body, "Cs", 8) === id, body, "the scan must list the frame's components");
      const [dc, ac] = [codes[DC | field(body, "Td", 4)], codes[AC | field(body, "Ta", 4)]];
      demand(dc && ac && steps[table], body, "a table is missing");
      return [named("DC size", dc), named("AC run and size", ac)];
    });
    demand(field(body, "SsSeAhAl", 24) === 63 << 8, body, "a baseline scan holds every coefficient whole");
    return [frame, pairs];
  }

  for (;;) {
    while (file.peekBits(16) === 0xffff) file.skip(8);
    const start = labelled(file, SEGMENTS[file.peekBits(16) & 0xff] ?? "other segment", readSegment);
    if (!start) continue;
    const [{ width, height, components }] = start;
    demand(width * height <= 32 * file.bitsLeft, file, "the file ends: a block needs two bits", "truncated");
    const scan = new StuffedReader(bytes.subarray(file.bytePosition), { stuffing: "jpeg" });
    const coefficients = atOffset(file.bitOffset, () =>
      labelled(scan, "scan", () => readScan(scan, ...start, interval)),
    );
    return { width, height, steps: steps[components[0].table], coefficients };
  }
}

/** For `inspectWith`, which follows the readers that `readSpectrum` opens. */
export default (_file: BitReader, bytes: Uint8Array): Spectrum => readSpectrum(bytes);
export const order = "msb";

function readFrame(body: BitReader): Frame {
  const [precision, height, width, count] = Object.entries({ P: 8, Y: 16, X: 16, Nf: 8 }).map((each) =>
    field(body, ...each),
  );
  demand(precision === 8 && width * height * count > 0, body, "the frame must have 8-bit samples", "unsupported");
  const components = Array.from({ length: count }, () => {
    const [id, across, down, table] = Object.entries({ C: 8, H: 4, V: 4, Tq: 8 }).map((each) => field(body, ...each));
    demand(across * down > 0 && across <= 4 && down <= 4, body, "a sampling factor is 1 to 4");
    return count === 1 ? { id, across: 1, down: 1, table } : { id, across, down, table };
  });
  const isFull = components.every(({ across, down }) => across <= components[0].across && down <= components[0].down);
  demand(isFull, body, "the luma must not be subsampled", "unsupported");
  return { width, height, components };
}

function readHuffmanTable(body: BitReader): HuffmanCode {
  const counts = labelled(body, "BITS", () => body.readBytes(16));
  const symbols = labelled(body, "HUFFVAL", () => body.readBytes(counts.reduce((sum, count) => sum + count)));
  try {
    return HuffmanCode.fromLengthCounts(counts, symbols);
  } catch (error) {
    throw new DecodeError("bad-jpeg", `a Huffman table's ${(error as RangeError).message}`, body.bitOffset);
  }
}

/** Reads a block into `coefficients` from `at` on. Its first is a difference. */
function readBlock(scan: BitReader, dc: Code, ac: Code, coefficients: Int16Array, at: number): void {
  const readValue = (name: string, size: number): number =>
    size && labelled(scan, name, () => magnitudes.readExtra(scan, size));
  coefficients[at] = readValue("DC difference", dc.read(scan));
  for (let index = 1; index < 64; index++) {
    const symbol = ac.read(scan);
    if (symbol === END_OF_BLOCK) break;
    index += symbol >> 4;
    demand(index < 64 && (symbol & 15 || symbol === SIXTEEN_ZEROS), scan, "a run of zeros is not allowed here");
    coefficients[at + index] = readValue("AC value", symbol & 15);
  }
}

function readScan(scan: StuffedReader, frame: Frame, pairs: Code[][], interval: number): Int16Array {
  const [columns, rows] = [frame.width, frame.height].map((side) => Math.ceil(side / 8));
  // One block more takes those that are not kept: the chroma, and what overhangs the edges.
  const coefficients = new Int16Array((columns * rows + 1) * 64);
  const unitColumns = Math.ceil(columns / frame.components[0].across);
  const predictions = frame.components.map(() => 0);
  const readMarker = (name: string): number => labelled(scan, name, () => scan.readMarker());
  for (let unit = 0; unit < unitColumns * Math.ceil(rows / frame.components[0].down); unit++) {
    if (unit > 0 && unit % interval === 0) {
      demand(readMarker("RST") === RST0 + ((unit / interval - 1) & 7), scan, "a restart marker is out of turn");
      predictions.fill(0);
    }
    frame.components.forEach(({ across, down }, component) => {
      const [dc, ac] = pairs[component];
      for (let part = 0; part < across * down; part++) {
        const column = (unit % unitColumns) * across + (part % across);
        const row = Math.floor(unit / unitColumns) * down + Math.floor(part / across);
        const at = 64 * (component === 0 && column < columns && row < rows ? row * columns + column : rows * columns);
        labelled(scan, component === 0 ? "luma block" : "chroma block", () =>
          readBlock(scan, dc, ac, coefficients, at),
        );
        coefficients[at] = predictions[component] += coefficients[at];
      }
    });
  }
  demand(readMarker("EOI") === EOI, scan, "EOI must follow the scan");
  return coefficients.subarray(0, -64);
}

export function encode(image: Image, coarseness = 3, interval = Math.ceil(image.width / 8)): Uint8Array {
  return writeSpectrum(toSpectrum(image, coarseness), interval);
}

export const decode = (bytes: Uint8Array): Image => toImage(readSpectrum(bytes));

function convert(input: Buffer): Uint8Array {
  const pgm = /^P5(?:\s|#.*[\r\n])+(\d+)\s+(\d+)\s+255\s/.exec(input.toString("latin1", 0, 1000));
  if (pgm && input.length - pgm[0].length !== +pgm[1] * +pgm[2]) throw new Error("the PGM must hold one whole image");
  if (pgm) return encode({ width: +pgm[1], height: +pgm[2], pixels: input.subarray(pgm[0].length) });
  if (input[0] !== 0xff) throw new Error("the input is neither a JPEG file nor a binary PGM of 8 bits");
  const { width, height, pixels } = decode(input);
  return Buffer.concat([Buffer.from(`P5\n${width} ${height}\n255\n`), pixels]);
}

if (import.meta.url === pathToFileURL(process.argv[1] ?? "").href) {
  const [from, to] = process.argv.slice(2);
  try {
    if (!to) throw new Error("usage: jpeg.ts IN.pgm OUT.jpg, or jpeg.ts IN.jpg OUT.pgm");
    writeFileSync(to, convert(readFileSync(from)));
  } catch (error) {
    console.error((error as Error).message);
    process.exitCode = 1;
  }
}
