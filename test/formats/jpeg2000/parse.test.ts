import { encodeJpeg2000, parseJpeg2000 } from "bitloom/jpeg2000";
import { describe, expect, test } from "vitest";
import {
  auditCodestream,
  box,
  coc,
  cod,
  codestream,
  join,
  packHeaders,
  poc,
  qcd,
  segment,
  siz,
  tilePart,
  u16,
  u32,
} from "../../../support/jpeg2000-streams.js";
import { loadOpenJpeg } from "../../../support/peers/openjpeg.js";
import { fromHex, refusal } from "../../support/bytes.js";
import { FIXTURES } from "../../support/jpeg2000.js";

const SIZ = siz({ size: [8, 8] });
const PACKET = fromHex("C4 A0 01 02 03 04 05");
const PART = tilePart(PACKET);
/** One code-block, with `extra` in the main header. */
const simple = (extra = [], parts = [PART], style = {}) => codestream([SIZ, cod(style), qcd(), ...extra, ...parts]);
const SIMPLE = simple();
const patched = (bytes, offset, ...values) =>
  join([bytes.subarray(0, offset), values, bytes.subarray(offset + values.length)]);
const packetsOf = (bytes, options) => parseJpeg2000(bytes, options).tileParts.flatMap(({ packets }) => packets);
const places = (bytes) =>
  packetsOf(bytes).map(({ layer, precinct }) => `${layer}${precinct.resolution}${precinct.component}`);
const ppt = (index, ...data) => segment(0xff61, [index], ...data);
const ppm = (index, ...data) => segment(0xff60, [index], ...data);

test("gives the whole structure of a codestream", () => {
  const component = {
    decompositionLevels: 0,
    codeBlockWidth: 64,
    codeBlockHeight: 64,
    codeBlockStyle: 0,
    wavelet: "5/3",
  };
  const area = { x0: 0, y0: 0, x1: 8, y1: 8 };
  const style = { progression: "LRCP", layers: 1, sop: false, eph: false, componentTransform: false };
  const packet = {
    precinct: {
      component: 0,
      resolution: 0,
      index: 0,
      bands: [{ columns: 1, rows: 1 }],
      bypass: false,
      terminateEachPass: false,
    },
    layer: 0,
    eph: false,
    header: {
      zeroLength: false,
      contributions: [{ band: 0, x: 0, y: 0, zeroBitPlanes: 3, passes: 1, lblockIncrement: 0, lengths: [5] }],
    },
    headerOffset: 79,
    headerLength: 2,
    bodyOffset: 81,
    bodyLength: 5,
  };
  const tile = {
    index: 0,
    ...area,
    ...style,
    declaredPackets: 1,
    components: [{ ...component, precinctExponents: [0xff] }],
  };
  const components = [{ bitDepth: 8, signed: false, stepX: 1, stepY: 1 }];
  expect(parseJpeg2000(SIMPLE)).toEqual({
    offset: 0,
    length: 88,
    image: { ...area, tileWidth: 8, tileHeight: 8, tileX0: 0, tileY0: 0, components },
    tileParts: [{ tile, index: 0, offset: 65, length: 21, dataOffset: 79, packets: [packet] }],
  });
});

describe.each(FIXTURES)("OpenJPEG's %s", (name, bytes) => {
  test("is accounted for, and written again alike", () => {
    const parsed = parseJpeg2000(bytes);
    const tiles = [...new Set(parsed.tileParts.map(({ tile }) => tile))];
    expect(auditCodestream(bytes, parsed)).toBe(tiles.reduce((sum, tile) => sum + tile.declaredPackets, 0));
  });

  test("is refused wherever it is cut", () => {
    for (let length = 0; length < bytes.length; length += length < 150 || length > bytes.length - 20 ? 1 : 13) {
      const { code, bitOffset } = refusal(() => parseJpeg2000(bytes.subarray(0, length)));
      expect([length, code, bitOffset <= length * 8]).toEqual([length, "truncated", true]);
    }
  });

  test.each(name.endsWith(".j2k") ? ["PPM", "PPT"] : [])("has the same packets with its headers in %s", (marker) => {
    const packed = packHeaders(bytes, marker, 7);
    const headersByPart = (input) =>
      parseJpeg2000(input).tileParts.map(({ packets }) => packets.map(({ header }) => header));
    expect(headersByPart(packed)).toEqual(headersByPart(bytes));
    auditCodestream(packed, parseJpeg2000(packed));
  });
});

test.each(["PPM", "PPT"])("OpenJPEG reads the tests' %s streams as the originals", async (marker) => {
  const openJpeg = await loadOpenJpeg();
  const [, bytes] = FIXTURES.find(([name]) => name === "terminate-each-pass.j2k");
  expect(openJpeg.decode(packHeaders(bytes, marker, 50))).toEqual(openJpeg.decode(bytes));
});

describe("headers", () => {
  const twoTiles = siz({
    size: [16, 8],
    tile: [8, 8],
    steps: [
      [1, 1],
      [1, 1],
    ],
  });

  test("a tile's COC beats its COD, which beats the main COC, which beats the main COD", () => {
    const own = join([coc(1, { levels: 4 }), cod({ levels: 3, layers: 2 })]);
    const parts = [tilePart([]), tilePart([], { tile: 1, header: own })];
    const { tileParts } = parseJpeg2000(
      codestream([twoTiles, coc(0, { levels: 2 }), cod({ levels: 1 }), qcd(), ...parts]),
    );
    const summary = tileParts.map(({ tile }) => [
      tile.layers,
      ...tile.components.map((style) => style.decompositionLevels),
    ]);
    expect(summary).toEqual([
      [1, 2, 1],
      [2, 3, 4],
    ]);
  });

  test("a tile's POC replaces the main one, and goes on in later tile-parts", () => {
    const parts = [
      tilePart([0], { header: poc([[0, 1, 1, 1, 2, 0]]) }),
      tilePart([0, 0, 0, 0], { tile: 1 }),
      tilePart([0, 0, 0], { index: 1, header: poc([[0, 0, 2, 1, 0, 0]]) }),
    ];
    const bytes = codestream([twoTiles, cod({ layers: 2 }), qcd(), poc([[0, 0, 2, 1, 2, 4]]), ...parts]);
    expect(places(bytes).join(" ")).toBe("001 000 100 001 101 000 100 101");
  });

  test("unknown markers are skipped, with or without a segment", () => {
    const unknown = join([segment(0xff6f, [0xff, 0x90]), [0xff, 0x30], segment(0xff10)]);
    expect(packetsOf(simple([unknown], [tilePart(PACKET, { header: unknown })]))).toMatchObject([{ bodyLength: 5 }]);
  });

  test("a Psot of 0 runs to EOC", () => {
    expect(parseJpeg2000(join([patched(SIMPLE, 71, 0, 0, 0, 0), [0, 0]])).tileParts[0].length).toBe(21);
  });

  test("SOP may be left out of any packet", () => {
    const bytes = simple([], [tilePart(fromHex("00 FF91 0004 0001 00 00"))], { flags: 2, layers: 3 });
    expect(packetsOf(bytes).map(({ sop }) => sop)).toEqual([undefined, 1, undefined]);
  });

  test.each([
    ["00 FF91 0004 0001 E1 07 00", [undefined, 1, undefined]],
    ["00 00 FF91 0004 0002 00", [undefined, undefined, 2]],
    ["00 FF91 0004 0001 00 FF91 0004 0002 00", [undefined, 1, 2]],
    // Wrong numbers, which are only warned of.
    ["FF91 0004 0002 E1 07 00 00", [2, undefined, undefined]],
    ["FF91 0004 0003 00 FF91 0004 0004 00 FF91 0004 0005 00", [3, 4, 5]],
  ])("with packed headers, each SOP of %s stays with its packet", (hex, numbers) => {
    const bytes = simple([], [tilePart(fromHex(hex))], { flags: 2, layers: 3 });
    for (const marker of ["PPM", "PPT"]) {
      const packed = packHeaders(bytes, marker, 100);
      expect(packetsOf(packed).map(({ sop }) => sop)).toEqual(numbers);
      expect(auditCodestream(packed, parseJpeg2000(packed))).toBe(3);
    }
  });

  test("coordinates may reach 2^32", () => {
    const grid = siz({ size: [2 ** 32 - 1, 2 ** 32 - 1], origin: [2 ** 32 - 9, 2 ** 32 - 9] });
    const bytes = codestream([grid, cod({ levels: 32, progression: 3 }), qcd(), tilePart([0, 0, 0, 0])]);
    expect(packetsOf(bytes).map(({ precinct }) => precinct.resolution)).toEqual([29, 30, 31, 32]);
  });
});

describe("packed headers", () => {
  const [header, body] = [PACKET.subarray(0, 2), PACKET.subarray(2)];

  test("are joined in the order of their numbers, with Nppm cut in two", () => {
    const bytes = simple([ppm(1, [0, 2], header), ppm(0, [0, 0])], [tilePart(body)]);
    expect(auditCodestream(bytes, parseJpeg2000(bytes))).toBe(1);
  });

  test("in one PPT may serve later tile-parts, and end in packets that have no body", () => {
    const parts = [tilePart(body, { header: ppt(0, header, [0x00, 0xc4, 0x00]) }), tilePart([9, 9], { index: 1 })];
    const bytes = simple([], parts, { layers: 4 });
    const parsed = parseJpeg2000(bytes);
    expect(parsed.tileParts.map(({ packets }) => packets.map(({ bodyLength }) => bodyLength))).toEqual([
      [5, 0],
      [2, 0],
    ]);
    expect(auditCodestream(bytes, parsed)).toBe(4);
  });

  test("report a fault where it is stored", () => {
    const bytes = simple([], [tilePart(body, { header: join([ppt(0, [0xff]), ppt(1, [0x80])]) })]);
    const { code, bitOffset } = refusal(() => parseJpeg2000(bytes));
    expect([code, bitOffset / 8]).toEqual(["bad-stuffing", bytes.indexOf(0x80)]);
  });
});

const file = encodeJpeg2000(
  { width: 8, height: 8, components: 1, bitDepth: 8, samples: new Uint8Array(64) },
  { jp2: true },
);
const [signature, ftyp, jp2h] = [file.subarray(0, 12), file.subarray(12, 32), file.subarray(32, 77)];
const jp2 = (...boxes) => join([signature, ftyp, jp2h, ...boxes]);
const text = (letters) => Buffer.from(letters);

test.each([
  ["a plain length", [box("jp2c", SIMPLE)], 85],
  ["a length of 0", [u32(0), text("jp2c"), SIMPLE], 85],
  ["a 64-bit length", [u32(1), text("jp2c"), u32(0), u32(SIMPLE.length + 16), SIMPLE], 93],
  ["other boxes around it", [box("xml ", [60]), box("jp2c", SIMPLE), box("jp2c", [1]), box("uuid")], 94],
  ["zeros after it", [box("jp2c", SIMPLE, [0]), new Uint8Array(9)], 85],
])("finds a JP2 file's codestream with %s", (_, boxes, offset) => {
  const parsed = parseJpeg2000(jp2(...boxes));
  expect([parsed.offset, parsed.length, parsed.tileParts[0].packets[0].bodyOffset]).toEqual([offset, 88, offset + 81]);
});

test("other bytes than zeros may follow only with allowTrailing", () => {
  for (const whole of [SIMPLE, file]) {
    const bytes = join([whole, [0, 1]]);
    expect(refusal(() => parseJpeg2000(bytes))).toMatchObject({ code: "trailing-data", bitOffset: whole.length * 8 });
    expect(parseJpeg2000(bytes, { allowTrailing: true })).toEqual(parseJpeg2000(whole));
  }
});

const later = (header) => [PART, tilePart([], { index: 1, header })];
test.each([
  ["bad-magic", "must start with FF4F, got 8950", fromHex("89 50 4E 47")],
  ["bad-marker", "must be SIZ, got COD", codestream([cod(), SIZ])],
  ["bad-marker", "got 1234", simple([[0x12, 0x34]])],
  ["bad-marker", "one COD", simple([cod()])],
  ["bad-marker", "one QCD", simple([qcd()])],
  ["bad-marker", "one COC for component 0", simple([coc(0, {}), coc(0, {})])],
  ["bad-marker", "Zppm 0", simple([ppm(0), ppm(0)])],
  ["bad-marker", "PPT is not allowed in the main header", simple([ppt(0)])],
  ["bad-marker", "in PPM segments", simple([ppm(0, u32(0))], [tilePart([], { header: ppt(0) })])],
  ["bad-marker", "before their bodies", simple([], later(ppt(0)))],
  ["bad-marker", "COD is not allowed in a tile's later header", simple([], later(cod()))],
  ["bad-marker", "only if its first has", simple([], later(poc([[0, 0, 1, 1, 1, 0]])))],
  ["bad-marker", "must be EPH, got 0102", simple([], [PART], { flags: 4 })],
  ["bad-marker", "SOP is not allowed", simple([], [tilePart(fromHex("FF91 0004 0000 00"))])],
  ["bad-marker", "EOC is not allowed in the main header", simple([], [])],
  ["missing-marker", "COD", codestream([SIZ, qcd(), PART])],
  ["missing-marker", "QCD", codestream([SIZ, cod(), PART])],
  ["value-out-of-range", "XOsiz", codestream([siz({ size: [8, 8], origin: [8, 0] })])],
  ["value-out-of-range", "XTsiz", codestream([siz({ size: [8, 8], tile: [0, 8] })])],
  ["value-out-of-range", "YTOsiz", codestream([siz({ size: [8, 8], origin: [0, 4], tile: [8, 4] })])],
  ["value-out-of-range", "XRsiz", codestream([siz({ size: [8, 8], steps: [[0, 1]] })])],
  ["value-out-of-range", "Ssiz", patched(SIMPLE, 42, 38)],
  ["value-out-of-range", "number of layers", simple([], [PART], { layers: 0 })],
  ["value-out-of-range", "progression order", simple([], [PART], { progression: 5 })],
  ["value-out-of-range", "decomposition levels", simple([], [PART], { levels: 33 })],
  ["value-out-of-range", "code-block height", simple([], [PART], { block: [7, 6] })],
  ["value-out-of-range", "PPx and PPy", simple([], [PART], { levels: 1, precincts: [0, 0x10] })],
  ["value-out-of-range", "Ccoc", simple([coc(1, {})])],
  ["value-out-of-range", "Isot", simple([], [tilePart([], { tile: 1 })])],
  ["value-out-of-range", "TPsot must be 1, got 0", simple([], [PART, PART])],
  ["value-out-of-range", "Psot", patched(SIMPLE, 74, 13)],
  ["value-out-of-range", "Lcom", simple([[0xff, 0x64, 0, 1]])],
  ["value-out-of-range", "a box's length", jp2(u32(7), text("jp2c"))],
  ["reserved-bits", "Scod", simple([], [PART], { flags: 0x80 })],
  ["length-mismatch", "Lsiz", patched(SIMPLE, 5, 42)],
  ["length-mismatch", "more bytes follow", simple([], [tilePart([...PACKET, 0])])],
  ["length-mismatch", "needs 5 bytes, but Psot leaves 4", simple([], [tilePart(PACKET.subarray(0, 6))])],
  ["length-mismatch", "packet header needs more bytes", simple([], [tilePart([0xc0])])],
  ["length-mismatch", "what Nppm declares", simple([ppm(0, u32(2 ** 32 - 1))])],
  ["length-mismatch", "more than the tile-parts take", simple([ppm(0, u32(1), [0, 0])], [tilePart([])])],
  ["length-mismatch", "more packed headers follow", simple([], [tilePart([], { header: ppt(0, [0, 0]) })])],
  ["length-mismatch", "the body of the packet", simple([], [tilePart([], { header: ppt(0, [0xc4, 0xa0]) })])],
  ["length-mismatch", "LBox", jp2(box("jp2c", SIMPLE.subarray(0, -1)), box("free"))],
  [
    "truncated",
    "the body of the packet",
    patched(simple([], [tilePart(fromHex("EF FF 7F F7 FF 7F FF 7F FF 7F"))]), 71, 0, 0, 0, 0),
  ],
  ["missing-box", "ftyp", join([signature, jp2h])],
  ["missing-box", "jp2h", join([signature, ftyp, box("jp2c", SIMPLE)])],
  ["unsupported", "Part 2", codestream([siz({ size: [8, 8], capabilities: 0x8000 })])],
  ["unsupported", "HTJ2K", codestream([siz({ size: [8, 8], capabilities: 0x4000 })])],
  ["unsupported", "HTJ2K", simple([], [PART], { blockStyle: 0x40 })],
  ["unsupported", "CAP", simple([segment(0xff50, u32(0x20000), u16(0))])],
  ["unsupported", "MCT (Part 2", simple([segment(0xff74)])],
  ["unsupported", "Part 2's partition origin", simple([], [PART], { flags: 8 })],
  ["unsupported", "Part 2's multiple component", patched(SIMPLE, 53, 2)],
  ["unsupported", "Part 2's arbitrary wavelet", patched(SIMPLE, 58, 2)],
  ["unsupported", "JPX", join([signature, box("ftyp", text("jpx "), u32(0), text("jpx "))])],
  ["unsupported", "HTJ2K's JPH", join([signature, box("ftyp", text("jph "), u32(0), text("jph "))])],
])("refuses with %s: %s", (code, message, bytes) => {
  expect(refusal(() => parseJpeg2000(bytes))).toMatchObject({ code, message: expect.stringContaining(message) });
});

test.each([
  ["Lsiz", patched(SIMPLE, 5, 42), 4],
  ["XTsiz", codestream([siz({ size: [256, 256], tile: [1, 1] })]), 24],
  ["Psot", jp2(box("jp2c", patched(SIMPLE, 74, 24))), 85 + 71],
])("a fault that %s causes points at it", (name, bytes, offset) => {
  const error = refusal(() => parseJpeg2000(bytes));
  expect([error.message.split(" ")[0], error.bitOffset]).toEqual([name, offset * 8]);
});

describe("limits", () => {
  const HUGE = [2 ** 32 - 1, 2 ** 32 - 1];
  const declare = (grid, style, ...rest) => codestream([siz(grid), cod(style), qcd(), ...rest, tilePart([0])]);
  const many = Array(16384).fill([255, 255]);
  const emptyTiles = Array.from({ length: 500 }, (_, index) => tilePart([], { tile: index + 1 }));
  const idleVolumes = poc(Array(9000).fill([32, 0, 1, 33, 1, 0]));

  test.each([
    ["tile-limit", declare({ size: HUGE, tile: [1, 1] })],
    ["precinct-limit", declare({ size: HUGE }, { precincts: [0] })],
    ["code-block-limit", declare({ size: [2 ** 20, 2 ** 20] }, { block: [2, 2] })],
    ["packet-limit", declare({ size: [512, 512] }, { precincts: [0], layers: 65535 })],
    ["work-limit", declare({ size: [255, 255], tile: [1, 1], steps: many }, {}, ...emptyTiles)],
    ["work-limit", declare({ size: [8, 8], steps: many.slice(0, 256) }, { levels: 20 }, idleVolumes)],
  ])("a small header that declares far too much gets %s", (code, bytes) => {
    expect(refusal(() => parseJpeg2000(bytes)).code).toBe(code);
  });

  test.each([
    ["maxPrecincts", "precinct-limit"],
    ["maxCodeBlocks", "code-block-limit"],
    ["maxPackets", "packet-limit"],
    ["maxSegments", "segment-limit"],
  ])("%s sums over tiles, and an exact fit passes", (option, code) => {
    const bytes = codestream([siz({ size: [16, 8], tile: [8, 8] }), cod(), qcd(), PART, tilePart(PACKET, { tile: 1 })]);
    expect(packetsOf(bytes, { [option]: 2 })).toHaveLength(2);
    expect(packetsOf(bytes, { [option]: Infinity })).toHaveLength(2);
    const error = refusal(() => parseJpeg2000(bytes, { [option]: 1 }));
    expect(error).toMatchObject({ code, message: expect.stringContaining(option) });
    expect(() => parseJpeg2000(bytes, { [option]: -1 })).toThrow(RangeError);
  });
});
