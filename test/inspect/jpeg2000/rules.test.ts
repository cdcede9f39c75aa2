import { readFileSync } from "node:fs";
import { inspect, verify } from "bitloom/inspect";
import { parseJpeg2000 } from "bitloom/jpeg2000";
import { describe, expect, test } from "vitest";
import {
  blankImage,
  cdef,
  codestreamWithEverySegment,
  colr,
  fileWithEveryBox,
  ftyp,
  iccProfile,
  ihdr,
  jp2File,
  letters,
} from "../../../support/jpeg2000-files.js";
import {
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
import { fromHex, utf8 } from "../../support/bytes.js";
import { expectExactCover, leavesOf } from "../../support/inspection.js";
import { FIXTURES } from "../../support/jpeg2000.js";

/** Each case is the code, words of the message, and a file that the parser takes. */
function errors(cases) {
  test.each(cases)("%s: %s", (code, words, bytes) => {
    parseJpeg2000(bytes);
    const { ok, problems } = verify(bytes);
    expect([ok, problems[0]]).toMatchObject([
      false,
      { severity: "error", code, message: expect.stringContaining(words) },
    ]);
  });
}

function warnings(cases) {
  test.each(cases)("only a warning, %s: %s", (code, words, bytes) => {
    expect(verify(bytes)).toMatchObject({ ok: true, problems: [{ code, message: expect.stringContaining(words) }] });
  });
}

function allowed(cases) {
  test.each(cases)("allowed: %s", (_, bytes) => {
    expect(verify(bytes)).toEqual({ format: "jpeg2000", ok: true, problems: [] });
  });
}

/** Three zero bit-planes, one pass and five bytes. */
const PACKET = fromHex("C4 A0 01 02 03 04 05");

function stream({ grid = {}, style = {}, quantization = qcd(), main = [], data = PACKET, header = [], parts } = {}) {
  const tileParts = parts ?? [tilePart(data, { header: join(header) })];
  return codestream([siz({ size: [8, 8], ...grid }), cod(style), quantization, ...main, ...tileParts]);
}

const steps = (count) => Array(count).fill([1, 1]);
const QCD = (...bytes) => segment(0xff5c, bytes);
const QCC = (...bytes) => segment(0xff5d, bytes);
const RGN = (shift) => segment(0xff5e, [0, 0, shift]);
const TLM = (...bytes) => segment(0xff55, bytes.flat());
const PLM = (...bytes) => segment(0xff57, bytes);
const PLT = (...bytes) => segment(0xff58, bytes);
const COM = (...bytes) => segment(0xff64, bytes);
const PRF = (...bytes) => segment(0xff56, bytes);

test.each(JSON.parse(readFileSync("fixtures/invalid-jpeg2000.json", "utf8")))("$fault", ({ hex }) => {
  const bytes = fromHex(hex);
  const { ok, fields, problems } = inspect(bytes);
  expect({ ok, problems }).toEqual({ ok: false, problems: verify(bytes).problems });
  expect(parseJpeg2000(bytes).tileParts).toHaveLength(1);
  expectExactCover(fields, bytes.length);
});

test("an error lies at its field", () => {
  for (const [name, bytes] of [
    ["Iplt", stream({ header: [PLT(0, 6)] })],
    ["Ptlm", stream({ main: [TLM(0, 0, u16(20))] })],
    [
      "REpoc",
      stream({
        main: [
          poc([
            [0, 0, 1, 1, 1, 0],
            [1, 0, 1, 1, 1, 0],
          ]),
        ],
      }),
    ],
    ["Nsop", stream({ style: { flags: 2 }, data: fromHex("FF91 0004 0007 00") })],
    ["WIDTH", jp2File({ header: [ihdr({ width: 9 }), colr(17)] })],
  ]) {
    const { fields, problems } = inspect(bytes);
    expect(leavesOf(fields).find(({ bitOffset }) => bitOffset === problems[0].bitOffset).name).toBe(name);
  }
});

test("the parser's error outranks an earlier broken rule", () => {
  expect(verify(stream({ grid: { capabilities: 12 } }).subarray(0, -1)).problems[0].code).toBe("truncated");
});

allowed([...FIXTURES, ["every segment", codestreamWithEverySegment()], ["every box", fileWithEveryBox()]]);

describe("marker segments", () => {
  const volume = poc([[0, 0, 1, 1, 1, 0]]);
  const wide = (start, end) => segment(0xff5f, [0], u16(start), u16(1), [1], u16(end), [0]);
  const withWidePoc = (start, end) => stream({ grid: { steps: steps(257) }, main: [wide(start, end)], data: [] });
  const crg = segment(0xff63, u32(0));
  const parts = (...counts) => counts.map((count, index) => tilePart(index ? [] : PACKET, { index, count }));
  const transformed = (grid, main = []) =>
    stream({ grid: { steps: steps(3), ...grid }, style: { transform: 1 }, main, data: [0, 0, 0] });

  errors([
    ["bad-marker", "one QCC with Cqcc 0", stream({ header: [QCC(0, 0x40, 0x40), QCC(0, 0x40, 0x40)] })],
    ["bad-marker", "one RGN with Crgn 0", stream({ main: [RGN(1), RGN(1)] })],
    ["bad-marker", "one POC", stream({ main: [volume, volume] })],
    ["bad-marker", "one CRG", stream({ main: [crg, crg] })],
    ["bad-marker", "one TLM with Ztlm 0", stream({ main: [TLM(0, 0, u16(21)), TLM(0, 0, u16(21))] })],
    ["bad-marker", "one PLM with Zplm 0", stream({ main: [PLM(0, 1), PLM(0, 7)] })],
    ["bad-marker", "one PLT with Zplt 0", stream({ header: [PLT(0, 7), PLT(0, 7)] })],
    ["bad-marker", "one FF56", stream({ main: [PRF(0, 1), PRF(0, 1)] })],
    ["bad-marker", "PRF is allowed only", stream({ header: [PRF(0, 1)] })],
    ["value-out-of-range", "PRF must hold", stream({ main: [PRF(0, 0)] })],
    ["value-out-of-range", "Ltlm must be from 6", stream({ main: [TLM(0, 0)] })],
    ["value-out-of-range", "Lplm must be from 4", stream({ main: [PLM(0)] })],
    ["value-out-of-range", "Lplt must be from 4", stream({ header: [PLT(0)] })],
    [
      "value-out-of-range",
      "Lppm must be from 4",
      stream({ main: [segment(0xff60, [0], u32(1), [0]), segment(0xff60, [1])], data: [] }),
    ],
    ["value-out-of-range", "Lppt must be from 4", stream({ header: [segment(0xff61, [0])], data: [] })],
    ["value-out-of-range", "Lcom must be from 5", stream({ main: [COM(0, 1)] })],
    ["value-out-of-range", "Rcom", stream({ main: [COM(0, 2, 65)] })],
    ["value-out-of-range", "REpoc", stream({ main: [poc([[1, 0, 1, 1, 1, 0]])], data: [] })],
    ["value-out-of-range", "CEpoc must be from 2", stream({ main: [poc([[0, 1, 1, 1, 1, 0]])], data: [] })],
    ["value-out-of-range", "CSpoc must be from 0 to 16383", withWidePoc(16384, 0)],
    ["value-out-of-range", "CEpoc must be from 1 to 16384", withWidePoc(0, 16385)],
    ["value-out-of-range", "TPsot must be from 0 to 254", stream({ parts: parts(...Array(256).fill(0)) })],
    ["tile-part-count", "has 1 part, but TNsot says 2", stream({ parts: parts(2) })],
    ["tile-part-count", "has 2 parts, but TNsot says 1", stream({ parts: parts(1, 0) })],
    ["tile-part-count", "an earlier part", stream({ parts: parts(3, 2) })],
    ["bad-component-transform", "Csiz is 2", stream({ grid: { steps: steps(2) }, header: [cod({ transform: 1 })] })],
    ["bad-component-transform", "XRsiz", transformed({ steps: [...steps(2), [2, 1]] })],
    ["bad-component-transform", "depth", transformed({ depths: [7, 8, 7] })],
    ["bad-component-transform", "wavelet", transformed({}, [coc(1, { wavelet: 0 })])],
  ]);
  warnings([
    ["unknown-marker", "FF6F", stream({ main: [segment(0xff6f)] })],
    ["doubtful-value", "control character", stream({ main: [COM(0, 1, 65, 0)] })],
  ]);
  allowed([
    [
      "a QCC, RGN and POC in each header",
      stream({ main: [QCC(0, 0x40, 0x40), RGN(1), volume], header: [QCC(0, 0x40, 0x40), RGN(1), volume] }),
    ],
    ["a CEpoc of 0", stream({ main: [poc([[0, 0, 1, 1, 0, 0]])] })],
    ["TNsot in the last part only", stream({ parts: parts(0, 2) })],
    ["a binary comment", stream({ main: [COM(0, 0, 0)] })],
    ["PRF", stream({ grid: { capabilities: 0x0fff }, main: [PRF(0, 1)] })],
    [
      "a transformation beside a deeper fourth component",
      stream({ grid: { steps: steps(4), depths: [7, 7, 7, 9] }, style: { transform: 1 }, data: [0, 0, 0, 0] }),
    ],
  ]);
});

describe("profiles", () => {
  const claim = (capabilities, { grid, ...rest } = {}) =>
    stream({ grid: { capabilities, ...grid }, data: [0], ...rest });
  const twoTiles = (tile) => ({
    grid: { size: [tile[0] + 1, 8], tile },
    parts: [tilePart([0]), tilePart([0], { tile: 1 })],
  });
  const cinema = (capabilities, { grid, style, main = [TLM(0, 0, u16(17))] } = {}) =>
    claim(capabilities, {
      grid: { steps: steps(3), depths: [11, 11, 11], ...grid },
      style: { progression: 4, block: [5, 5], wavelet: 0, ...style },
      main,
      data: [0, 0, 0],
    });

  errors([8, 0xff, 0x0a00, 0x1000].map((value) => ["value-out-of-range", "Rsiz", claim(value)]));
  warnings([["doubtful-value", "Rsiz 010C", claim(0x010c)]]);
  warnings(
    [
      ["below 2^31", claim(2, { grid: { tile: [2 ** 31, 8] } })],
      ["at the origin", claim(1, { grid: { origin: [1, 0] } })],
      ["tiles of 128 by 128", claim(1, twoTiles([64, 64]))],
      ["subsampling", claim(1, { grid: { steps: [[3, 1]] } })],
      ["32 by 32 or 64 by 64", claim(1, { style: { block: [6, 5] } })],
      ["no bypass", claim(1, { style: { blockStyle: 1 } })],
      ["no packed", packHeaders(claim(1), "PPT", 9)],
      ["QCD in the main header only", claim(1, { header: [qcd()] })],
      ["SPrgn", claim(2, { main: [RGN(38)] })],
      ["lowest resolution", claim(1, { grid: { size: [129, 8] } })],
      ["square tiles", claim(2, twoTiles([64, 32]))],
      ["at most 64 by 64", claim(2, { style: { block: [7, 5] } })],
      ["at most 2048 by 1080", cinema(3, { grid: { size: [2049, 8] } })],
      ["12 bits", cinema(4, { grid: { depths: [7, 7, 7] } })],
      ["CPRL", cinema(3, { style: { progression: 0 } })],
      ["9/7", cinema(3, { style: { wavelet: 1 } })],
      ["plain code-blocks", cinema(3, { style: { block: [6, 6] } })],
      ["a TLM", cinema(3, { main: [] })],
      ["no RGN", cinema(3, { main: [TLM(0, 0, u16(17)), RGN(1)] })],
    ].map((rest) => ["profile-violation", ...rest]),
  );
  allowed([
    ["profile 0", claim(1)],
    ["profile 1", claim(2, twoTiles([64, 64]))],
    ["cinema, with no decomposition", cinema(3, { grid: { size: [2048, 8] } })],
    ["IMF", claim(0x0412)],
  ]);
});

describe("quantization", () => {
  const twoLayers = (second) => ({ style: { layers: 2 }, data: join([PACKET, fromHex(second)]) });
  /** The second resolution's packet has the same contribution, in HL. */
  const inHl = { style: { levels: 1, wavelet: 0 }, data: fromHex("00 C4 A0 01 02 03 04 05") };
  // With two guard bits, an exponent of 3 gives 4 bit-planes, which is the least that PACKET needs.
  const [tight, short] = [3 << 3, 2 << 3];

  errors([
    [
      "bad-quantization",
      "QCD has 1 step size, but component 0 of tile 0 has 4",
      stream({ main: [coc(0, { levels: 1 })], data: [0, 0] }),
    ],
    [
      "bad-quantization",
      "QCC has 1",
      stream({ style: { levels: 1 }, quantization: QCD(0x40, 8, 8, 8, 8), header: [QCC(0, 0x40, 8)], data: [0, 0] }),
    ],
    ["bad-quantization", "has 2 step sizes", stream({ quantization: QCD(0x40, 0x40, 0x40) })],
    ["bad-quantization", "has 100 step sizes", stream({ quantization: QCD(0x40, ...Array(100).fill(0x40)) })],
    ["reserved-bits", "SPqcd", stream({ quantization: QCD(0x40, 0x41) })],
    ["too-many-passes", "3 bit-planes", stream({ quantization: QCD(0x40, short) })],
    ["too-many-passes", "layer 1", stream({ quantization: QCD(0x40, tight), ...twoLayers("C2 07") })],
    ["too-many-passes", "QCC gives", stream({ main: [QCC(0, 0x40, short)] })],
    ["too-many-passes", "HL (0, 0)", stream({ ...inHl, quantization: QCD(0x42, 0x40, 0, short, 0, 0x40, 0, 0x40, 0) })],
    [
      "too-many-passes",
      "resolution 2",
      stream({ style: { levels: 2, wavelet: 0 }, quantization: QCD(0x41, tight, 0), data: join([[0], inHl.data]) }),
    ],
    ["too-many-passes", "3 bit-planes", stream({ quantization: QCD(0x40, short), main: [RGN(1)], header: [RGN(0)] })],
  ]);
  warnings([
    ["doubtful-value", "reversible", stream({ quantization: QCD(0x41, 0x40, 0) })],
    [
      "doubtful-value",
      "below 0",
      stream({ style: { levels: 2, wavelet: 0 }, quantization: QCD(0x41, 0, 0), data: [0, 0, 0] }),
    ],
  ]);
  allowed([
    ["just enough bit-planes", stream({ quantization: QCD(0x40, tight) })],
    ["passes in two layers", stream(twoLayers("C2 07"))],
    ["a region's shift", stream({ quantization: QCD(0x40, short), main: [RGN(1)] })],
    ["a tile's QCD over the main QCC", stream({ main: [QCC(0, 0x40, short)], header: [qcd()] })],
    ["step sizes for dropped resolutions", stream({ quantization: QCD(0x40, 0x40, 8, 8, 8) })],
    ["a derived exponent", stream({ ...inHl, quantization: QCD(0x41, tight, 0) })],
  ]);
});

describe("packets", () => {
  const withBody = (hex) => stream({ data: fromHex(`C4 A0 ${hex}`) });
  errors([
    ["packet-number", "Nsop must be 0", stream({ style: { flags: 2 }, data: fromHex("FF91 0004 0007 00") })],
    ["undeclared-eph", "FF92", withBody("FF 92 01 02 03")],
    ["marker-in-data", "SOT", withBody("01 02 03 FF 90")],
  ]);
  warnings([
    ["data-ends-in-ff", "FF", withBody("01 02 03 04 FF")],
    ["split-packet-header", "inside", packHeaders(stream(), "PPT", 1)],
    ["split-packet-header", "inside", packHeaders(stream(), "PPM", 5)],
  ]);
  allowed([
    ["FF8F", withBody("01 FF 8F 04 05")],
    ["a PPT for each header", packHeaders(stream({ style: { layers: 2 }, data: [...PACKET, 0] }), "PPT", 2)],
  ]);
});

describe("lists of lengths", () => {
  const two = (main, first = [], second = []) =>
    stream({
      style: { layers: 2 },
      main,
      parts: [tilePart(PACKET, { header: join(first) }), tilePart([0], { index: 1, header: join(second) })],
    });
  const withSop = (length) =>
    stream({ style: { flags: 2 }, header: [PLT(0, length)], data: fromHex("FF91 0004 0000 00") });
  const packed = (...lengths) =>
    stream({
      style: { layers: 2 },
      header: [PLT(0, ...lengths), segment(0xff61, [0, 0xc4, 0xa0, 0])],
      data: PACKET.subarray(2),
    });

  errors(
    [
      ["Ptlm is 22, but the tile-part has 21", stream({ main: [TLM(0, 0x40, u32(22))] })],
      ["TLM gives tile 1", stream({ main: [TLM(0, 0x20, u16(1), u16(21))] })],
      ["TLM gives tile 1", two([TLM(0, 0, u16(21), u16(15))])],
      ["TLM lists 1 tile-part, but", two([TLM(0, 0, u16(21))])],
      ["TLM lists more", stream({ main: [TLM(0, 0, u16(21), u16(21))] })],
      ["Iplm is 2", two([PLM(0, 1, 7, 1, 2)])],
      ["PLM lists 1 tile-part, but", two([PLM(0, 1, 7)])],
      ["PLM lists more than", stream({ main: [PLM(0, 1, 7, 0)] })],
      ["PLM lists more packets", two([PLM(0, 2, 7, 1, 0)])],
      ["PLM lists fewer packets", two([PLM(0, 0, 2, 7, 1)])],
      ["Nplm must count", stream({ main: [PLM(0, 2, 7)] })],
      ["Nplm must count", stream({ main: [PLM(0, 1, 0x80, 7)] })],
      ["last Iplm", stream({ main: [PLM(0, 2, 0x80), PLM(1, 7)] })],
      ["Iplt is 0", stream({ header: [PLT(0, 0, 7)] })],
      ["Iplt is 7, but the packet has 5", packed(7, 1)],
      ["PLT lists more packets", stream({ header: [PLT(0, 7, 1)] })],
      ["PLT lists fewer packets", stream({ style: { layers: 2 }, header: [PLT(0, 7)], data: [...PACKET, 0] })],
      ["last Iplt", stream({ header: [PLT(0, 0x87)] })],
    ].map((rest) => ["bad-length-list", ...rest]),
  );
  warnings([["doubtful-value", "with its SOP", withSop(1)]]);
  allowed([
    ["TLM out of order", two([TLM(1, 0x10, 0, u16(15)), TLM(0, 0, u16(21))])],
    ["PLM that goes on in the next segment", two([PLM(1, 7, 1, 1), PLM(0, 1)])],
    ["PLT out of order, for a later tile-part too", two([], [PLT(1, 1), PLT(0, 0x80, 7)])],
    ["PLT in the later tile-part only", two([], [], [PLT(0, 1)])],
    ["a length with its SOP", withSop(7)],
    ["lengths without their packed headers", packed(5, 0)],
  ]);
});

describe("boxes", () => {
  const grey = [ihdr(), colr(17)];
  const inHeader = (...boxes) => jp2File({ header: [...grey, ...boxes] });
  const atEnd = (...boxes) => jp2File({ after: boxes });
  const resc = (...words) => box("resc", words.flatMap(u16));
  const res = box("res ", resc(1, 1, 1, 1, 0));
  const [ulst, url] = [box("ulst", u16(0)), box("url ", u32(0), [0])];
  const withUrl = (...bytes) => atEnd(box("uinf", ulst, box("url ", bytes)));

  errors([
    ["bad-box", "compatibility list", jp2File({ type: ftyp("jp2 ", 0, "") })],
    ["bad-box", 'one "jP  "', atEnd(box("jP  ", u32(0)))],
    ["bad-box", 'one "ftyp"', atEnd(ftyp("jp2 ", 0, "jp2 "))],
    ["bad-box", 'one "jp2h"', atEnd(box("jp2h"))],
    ["bad-box", 'one "ihdr"', inHeader(ihdr())],
    ...["bpcc", "cmap"].map((type) => ["bad-box", `one "${type}"`, inHeader(box(type), box(type))]),
    ["bad-box", 'one "pclr"', inHeader(box("pclr", [0, 0, 0]), box("pclr", [0, 0, 0]))],
    ["bad-box", 'one "cdef"', inHeader(cdef([0, 0, 1]), cdef([0, 0, 1]))],
    ["bad-box", 'one "res "', inHeader(res, box("res "))],
    ["bad-box", 'one "resc"', inHeader(box("res ", resc(1, 1, 1, 1, 0), resc(1, 1, 1, 1, 0)))],
    ["bad-box", 'one "url "', atEnd(box("uinf", ulst, url, url))],
    ["bad-box", 'must start with "ihdr"', jp2File({ header: [colr(17), ihdr()] })],
    ["bad-box", "follow one another", inHeader(res, colr(17))],
    ["bad-box", '"colr" must be inside "jp2h"', atEnd(colr(17))],
    ["bad-box", '"jp2c" must be at the top level', inHeader(box("jp2c"))],
    ["bad-box", "LBox may be 0", inHeader(join([u32(0), letters("free")]))],
    ["missing-box", 'must have a "colr"', jp2File({ header: [ihdr()] })],
    ["missing-box", '"resc" or a "resd"', inHeader(box("res "))],
    ["bad-box", "must hold 10 bytes", inHeader(box("res ", box("resd")))],
    ["value-out-of-range", "HRcD", inHeader(box("res ", resc(1, 1, 1, 0, 0)))],
    ["bad-box", "UUID of 16", atEnd(box("uuid", new Uint8Array(15)))],
    ["missing-box", '"ulst"', atEnd(box("uinf", ulst, url), box("uinf", url))],
    ["missing-box", '"url "', atEnd(box("uinf", ulst))],
    ["bad-box", '"ulst" must hold 18 bytes', atEnd(box("uinf", box("ulst", u16(1)), url))],
    ["bad-box", "VERS and FLAG", withUrl(0, 0, 0, 1, 0)],
    ["bad-box", "LOC", withUrl(0, 0, 0, 0, 65)],
    ["bad-box", "LOC", withUrl(0, 0, 0, 0, 0xff, 0)],
  ]);
  warnings([["ignored-field", "MinV", jp2File({ type: ftyp("jp2 ", 1, "jp2 ") })]]);
  allowed([
    ["unknown boxes anywhere", jp2File({ header: [...grey, box("abcd")], after: [box("abcd"), box("abcd")] })],
    ["two UUID Info boxes", atEnd(box("uinf", ulst, url), box("uinf", url, ulst))],
    ["a last LBox of 0", atEnd(join([u32(0), letters("free")]))],
    [
      "JPX's own methods, beside JP2's",
      jp2File({
        type: ftyp("jpx ", 1, "jpx jp2 "),
        header: [ihdr(), box("colr", [3, 1, 1]), box("colr", [1, 0, 1], u32(17))],
      }),
    ],
  ]);

  describe("the image header", () => {
    const stating = (fields, boxes = [], depths = [7]) =>
      jp2File({ header: [ihdr({ count: depths.length, ...fields }), colr(17), ...boxes], image: blankImage(depths) });
    errors([
      ["image-header-mismatch", "HEIGHT says 0", stating({ height: 0 })],
      ["image-header-mismatch", "WIDTH says 9, but SIZ says 8", stating({ width: 9 })],
      ["image-header-mismatch", "NC", stating({ count: 2 })],
      ["image-header-mismatch", "BPC says 8 bits, signed", stating({ bpc: 0x87 })],
      ["image-header-mismatch", "BPC says depths that differ", stating({ bpc: 255 }, [box("bpcc", [7])])],
      ["image-header-mismatch", "SIZ says depths that differ", stating({}, [], [7, 0])],
      ["image-header-mismatch", "has 1 depth", stating({ bpc: 255 }, [box("bpcc", [7])], [7, 0])],
      ["image-header-mismatch", "BPC says 2 bits", stating({ bpc: 255 }, [box("bpcc", [7, 1])], [7, 0])],
      ["missing-box", "bpcc", stating({ bpc: 255 }, [], [7, 0])],
      ["bad-box", '"bpcc" is not allowed', stating({}, [box("bpcc", [7])])],
      ["value-out-of-range", "C must be 7", stating({ c: 0 })],
      ["value-out-of-range", "UnkC", stating({ unknown: 2 })],
      ["value-out-of-range", "IPR must be 0", stating({ ipr: 1 })],
      ["value-out-of-range", "IPR must be 1", atEnd(box("jp2i"))],
    ]);
    warnings([["depth-off-by-one", "BPC", stating({ bpc: 8 })]]);
  });

  describe("colour", () => {
    const coloured = (...contents) => jp2File({ header: [ihdr(), box("colr", ...contents)] });
    const profiled = (profile) => coloured([2, 0, 0], profile);
    const patched = (offset, ...bytes) =>
      Object.assign(iccProfile(), Object.fromEntries(bytes.map((byte, at) => [offset + at, byte])));
    const three = (colour, transform) =>
      jp2File({
        header: [ihdr({ count: 3 }), colour],
        image: stream({ grid: { steps: steps(3) }, style: { transform }, data: [0, 0, 0] }),
      });
    const matrix = ["rXYZ", "gXYZ", "bXYZ", "rTRC", "gTRC", "bTRC"];

    errors([
      ["missing-box", "METH is 1 or 2", coloured([3, 0, 0])],
      ["value-out-of-range", "EnumCS", coloured([1, 0, 0], u32(99))],
      ["bad-box", "end with EnumCS", coloured([1, 0, 0], u32(17), [0])],
      ["bad-channel", "needs 3 channels", coloured([1, 0, 0], u32(16))],
      ...[
        ["acsp", [1, 2, 3]],
        ["acsp", patched(36, 0)],
        ["state its size", patched(3, 1)],
        ["input device or a display", iccProfile({ kind: "prtr" })],
        ["grey or RGB", iccProfile({ space: "CMYK" })],
        ["connection space", iccProfile({ connection: "Lab " })],
        ["tag table", patched(131, 9)],
        ["data of its tags", patched(143, 5)],
        ["lacks kTRC", iccProfile({ tags: ["A2B0"] })],
        ["lacks rXYZ", iccProfile({ space: "RGB ", tags: matrix.slice(1) })],
      ].map(([words, profile]) => ["bad-icc-profile", words, profiled(profile)]),
    ]);
    warnings([
      ["ignored-field", "PREC", coloured([1, 1, 0], u32(17))],
      ["ignored-field", "APPROX", coloured([1, 0, 1], u32(17))],
      ["ignored-field", "METH", inHeader(box("colr", [3, 0, 0]))],
      ["doubtful-colour", "Part 2", coloured([1, 0, 0], u32(12))],
      ["doubtful-colour", "look-up table", profiled(iccProfile({ tags: ["kTRC", "A2B0"] }))],
      ["doubtful-colour", "gives RGB", three(colr(18), 1)],
    ]);
    allowed([
      ["sYCC", three(colr(18), 0)],
      ["a matrix profile", three(box("colr", [2, 0, 0], iccProfile({ kind: "scnr", space: "RGB ", tags: matrix })), 1)],
    ]);
  });

  describe("channels", () => {
    const [pclr, cmap] = [box("pclr", u16(1), [1, 7, 0]), box("cmap", u16(0), [1, 0])];
    const withPalette = (...bytes) => inHeader(box("pclr", bytes.flat()), cmap);
    const withMapping = (...bytes) => inHeader(pclr, box("cmap", bytes));
    const defined = (definition, depth = 7) =>
      jp2File({ header: [ihdr({ count: 2, bpc: depth }), colr(17), definition], image: blankImage([depth, depth]) });

    errors([
      ["missing-box", "together", inHeader(pclr)],
      ["missing-box", "together", inHeader(cmap)],
      ["value-out-of-range", "NE", withPalette(u16(0), 1, 7)],
      ["value-out-of-range", "NE", withPalette(u16(1025), 1, 7, Array(1025).fill(0))],
      ["value-out-of-range", "NPC", withPalette(u16(1), 0)],
      ["value-out-of-range", "depth in B", withPalette(u16(1), 1, 38, 0, 0, 0, 0, 0)],
      ["bad-box", "must hold 6 bytes", withPalette(u16(1), 1, 8, 0)],
      ["bad-box", "fit its 4 bits", withPalette(u16(1), 1, 3, 16)],
      ["value-out-of-range", "CMP", withMapping(0, 1, 1, 0)],
      ["value-out-of-range", "MTYP", withMapping(0, 0, 2, 0)],
      ["value-out-of-range", "as MTYP is 0", withMapping(0, 0, 0, 1)],
      ["value-out-of-range", "a column of the palette", withMapping(0, 0, 1, 1)],
      ["bad-channel", "the image has 0", withMapping()],
      ["value-out-of-range", "N must be from 1", defined(cdef())],
      ["value-out-of-range", "N must be 1,", defined(box("cdef", [2, 0, 0, 1].flatMap(u16)))],
      ["value-out-of-range", "Cn", defined(cdef([2, 0, 1]))],
      ["value-out-of-range", "Typ", defined(cdef([0, 3, 1]))],
      ["value-out-of-range", "Asoc", defined(cdef([0, 0, 2]))],
      ["bad-channel", "one Typ", defined(cdef([0, 0, 1], [0, 1, 0]))],
      ["bad-channel", "only one channel", defined(cdef([0, 0, 1], [1, 0, 1]))],
      ["bad-channel", "signed", defined(cdef([0, 0, 1], [1, 1, 0]), 0x87)],
      ["bad-channel", "signed", inHeader(box("pclr", u16(1), [1, 0x87, 0]), cmap, cdef([0, 2, 0]))],
    ]);
    warnings([["doubtful-colour", "no channel for colour 1", defined(cdef([1, 1, 0]))]]);
    allowed([["a signed channel of no type", defined(cdef([0, 0, 1], [1, 65535, 65535]), 0x87)]]);
  });

  describe("XML", () => {
    const xml = (text) => atEnd(box("xml ", typeof text === "string" ? utf8(text) : text));
    errors(
      [
        ["no element", ""],
        ["not closed", "<a><b/>"],
        ["does not match", "<a></b>"],
        ["second root", "<a/><a/>"],
        ["outside its root", "<a/>b"],
        ["forbidden character 0", "<a/>\0"],
        ["start tag is broken", "<a b=c/>"],
        ["attribute twice", "<a b='' b=''/>"],
        ["not followed by a name", "<a>1 < 2</a>"],
        ["known reference", "<a>this & that</a>"],
        ["known reference", "<a b='&nbsp;'/>"],
        ["known reference", "<a>&#1;</a>"],
        ["]]> in its text", "<a>]]></a>"],
        ["-- inside", "<a><!-- -- --></a>"],
        ["closing ]]>", "<a><![CDATA[</a>"],
        ["closing >", "<!DOCTYPE a ["],
        ["not at the start", " <?xml version='1.0'?><a/>"],
        ["not UTF-8", letters("<a>\xe9</a>")],
      ].map(([words, text]) => ["bad-box", words, xml(text)]),
    );
    allowed([
      [
        "all kinds of markup",
        xml("\ufeff<?xml version='1.0'?>\r<表 a:b = '>&#x1F600;'><![CDATA[<&]]>&lt;😀<?p <?></表 >\n<!---->"),
      ],
      ["a document type", xml("<!DOCTYPE a [<!-- it's --><!ENTITY e '>'>]><a>&e;</a>")],
      ["Latin-1", xml(letters("<?xml version='1.0' encoding='ISO-8859-1'?><a>\xe9</a>"))],
      ["UTF-16", xml(Buffer.from("\ufeff<a>é</a>", "utf16le").swap16())],
    ]);
  });
});
