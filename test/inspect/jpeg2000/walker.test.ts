import { encodeJpeg2000, parseJpeg2000 } from "bitloom/jpeg2000";
import { expect, test } from "vitest";
import { mutate } from "../../../fuzz/mutate.js";
import { outcome } from "../../../fuzz/target.js";
import { jpeg2000Walker as walker } from "../../../src/inspect/jpeg2000/walker.js";
import { codestreamWithEverySegment, fileWithEveryBox } from "../../../support/jpeg2000-files.js";
import { cod, codestream, join, packHeaders, qcd, segment, siz, tilePart } from "../../../support/jpeg2000-streams.js";
import { seededRandom } from "../../../support/random.js";
import { fromHex } from "../../support/bytes.js";
import {
  allFields,
  decodeWith,
  expectExactCover,
  expectWalkerAgrees,
  leavesOf,
  walkWith,
} from "../../support/inspection.js";
import { FIXTURES } from "../../support/jpeg2000.js";

const main = (style) => [siz({ size: [8, 8] }), cod(style), qcd()];
const STUFFED = codestream([...main(), tilePart(fromHex("FF 00 28 01 02 03 04 05"))]);
const FILE = encodeJpeg2000(
  { width: 8, height: 8, components: 2, bitDepth: 8, samples: new Uint8Array(128) },
  { jp2: true },
);

const SKIPPED = join([codestream([...main(), [0xff, 0x31], segment(0xff6f, [1]), tilePart([0])]), [0, 0]]);

const VALID = [
  ...FIXTURES,
  ...FIXTURES.filter(([name]) => name.endsWith(".j2k")).flatMap(([name, bytes]) =>
    ["PPM", "PPT"].map((marker) => [`${name} with ${marker}`, packHeaders(bytes, marker, 5)]),
  ),
  ["a file of ours", FILE],
  ["every box", fileWithEveryBox()],
  ["every segment", codestreamWithEverySegment()],
  ["what is skipped", SKIPPED],
];

const named = (fields, name) => allFields(fields).filter((field) => field.name === name);
const rows = (fields) =>
  leavesOf(fields).map(({ name, bitOffset, bitLength, value }) => [name, bitOffset, bitLength, value]);

test.each(VALID)("covers every bit of %s once, also past the field limit", (_, bytes) => {
  expect(expectWalkerAgrees(walker, bytes).error).toBeUndefined();
  for (const maxFields of [1, 30, 61, 62, 63, 64, 65, 120])
    expectExactCover(walkWith(walker, bytes, { maxFields }).fields, bytes.length);
});

test("shows a packet bit by bit, with the stuffed bit apart", () => {
  const at = 79 * 8;
  const [packet] = named(walkWith(walker, STUFFED).fields, "packet");
  expect(packet.meaning).toBe("tile 0, layer 0, resolution 0, component 0, precinct 0");
  expect(rows([packet])).toEqual([
    ["zero length packet", at, 1, 1],
    ["inclusion tag tree", at + 1, 1, 0],
    ["zero bit-planes tag tree", at + 2, 1, 0],
    ["number of coding passes", at + 3, 5, 22],
    ["stuffed bit", at + 8, 1, 0],
    ["number of coding passes (continued)", at + 9, 4, undefined],
    ["Lblock increment", at + 13, 1, 0],
    ["length", at + 14, 7, 5],
    ["padding", at + 21, 3, 0],
    ["packet body", at + 24, 40, undefined],
  ]);
});

test.each(["PPM", "PPT"])("shows packed headers inside the %s segments that store them", (marker) => {
  const segments = named(walkWith(walker, packHeaders(STUFFED, marker, 1)).fields, marker).slice(-3);
  expect(segments.map(({ children }) => leavesOf(children.slice(3)).map(({ name }) => name))).toEqual([
    ["zero length packet", "inclusion tag tree", "zero bit-planes tag tree", "number of coding passes"],
    ["stuffed bit", "number of coding passes (continued)", "Lblock increment", "length"],
    ["length (continued)", "padding"],
  ]);
});

test("names markers, boxes and their fields as the standard does", () => {
  const { fields } = walkWith(walker, FILE);
  const meanings = (name) => named(fields, name).map(({ meaning }) => meaning);
  expect(named(fields, "box").map(({ value }) => value)).toEqual([
    "jP  ",
    "ftyp",
    "jp2h",
    "ihdr",
    "colr",
    "cdef",
    "jp2c",
  ]);
  expect(named(fields, "main header")[0].children.map(({ name }) => name)).toEqual(["SOC", "SIZ", "COD", "QCD"]);
  expect(["EnumCS", "progression order", "code-block width", "Sqcd"].flatMap(meanings)).toEqual([
    "greyscale",
    "LRCP",
    "64 samples",
    "no quantization, 2 guard bits",
  ]);
});

test("at symbol depth a body is listed by codeword segment", () => {
  const [, bytes] = FIXTURES.find(([name]) => name === "bypass-layers.j2k");
  const { packets } = parseJpeg2000(bytes).tileParts[0];
  const lengths = packets.flatMap(({ header }) => header.contributions.flatMap((each) => each.lengths)).filter(Boolean);
  const { fields, bitsByCategory } = walkWith(walker, bytes, { depth: "symbols" });
  expect(named(fields, "codeword segment").map(({ bitLength }) => bitLength / 8)).toEqual(lengths);
  expect(bitsByCategory.get("code-blocks")).toBe(lengths.reduce((sum, length) => sum + length * 8, 0));
});

test("the lengths that OpenJPEG lists in PLT and TLM are those of the packets and tile-parts", () => {
  const { fields } = walkWith(walker, FIXTURES.find(([name]) => name === "tile-parts.j2k")[1]);
  for (const [listing, thing] of [
    ["Iplt", "packet"],
    ["Ptlm", "tile-part"],
  ]) {
    expect(named(fields, listing).length).toBeGreaterThan(1);
    expect(named(fields, listing).map(({ value }) => value * 8)).toEqual(
      named(fields, thing).map(({ bitLength }) => bitLength),
    );
  }
});

test("keeps what it read before a fault", () => {
  const cut = walkWith(walker, STUFFED.subarray(0, 81));
  expect([cut.error.code, leavesOf(cut.fields).at(-1).name]).toEqual(["truncated", "Lblock increment"]);
  const packed = walkWith(walker, codestream([...main(), tilePart([], { header: segment(0xff61, [0, 0xff, 0x00]) })]));
  expect([packed.error.code, named(packed.fields, "Lblock increment").length]).toEqual(["length-mismatch", 1]);
  const wrong = walkWith(walker, codestream(main({ layers: 0 })));
  expect(leavesOf(wrong.fields).at(-1)).toMatchObject({ name: "number of layers", bitOffset: wrong.error.bitOffset });
});

test.each([
  ["missing-packets", codestream([...main({ layers: 2 }), tilePart([0])])],
  ["missing-tiles", codestream([siz({ size: [8, 8], tile: [4, 8] }), cod(), qcd(), tilePart([0])])],
  ["trailing-padding", join([STUFFED, [0]])],
])("warns of %s", (code, bytes) => {
  const { error, warnings } = decodeWith(walker, bytes);
  expect([error, warnings.map((warning) => warning.code)]).toEqual([undefined, [code]]);
});

test("gives the parser's error for corrupted streams", () => {
  const random = seededRandom(6);
  const seeds = [...VALID.map(([, bytes]) => bytes), STUFFED];
  let accepted = 0;
  for (let run = 0; run < 400; run++) {
    const bytes = mutate(seeds, random);
    const options = { allowTrailing: run % 2 === 0 };
    const parsed = outcome(() => parseJpeg2000(bytes, options));
    const { error } = expectWalkerAgrees(walker, bytes, options);
    if (parsed instanceof Error) expect([error.message, error.bitOffset]).toEqual([parsed.message, parsed.bitOffset]);
    if (!error) accepted++;
  }
  expect(accepted).toBeGreaterThan(20);
});
