import { runInNewContext } from "node:vm";
import { verify } from "bitloom/inspect";
import { encodeJpeg2000, parseJpeg2000 } from "bitloom/jpeg2000";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { auditCodestream, codestream, siz, tilePart } from "../../../support/jpeg2000-streams.js";
import { loadOpenJpeg } from "../../../support/peers/openjpeg.js";
import { seededRandom } from "../../../support/random.js";
import { concat, sameBytes, toHex } from "../../support/bytes.js";
import { asSigned, encodeOptions, firstDifference, images, PAINTERS } from "../../support/jpeg2000.js";

const openJpeg = await loadOpenJpeg();
const paint = (painter, width, height, components = 1, bitDepth = 8) =>
  PAINTERS[painter]({ width, height, components, bitDepth }, seededRandom(width));

/** OpenJPEG's glue clips negative bytes. Signed samples differ only by their level shift, so it gets them unsigned. */
function decodeSmallSigned(encoded, { bitDepth, components }) {
  const patched = encoded.slice();
  const firstSsiz = parseJpeg2000(encoded).offset + 42;
  for (let component = 0; component < components; component++) patched[firstSsiz + component * 3] = bitDepth - 1;
  return asSigned(openJpeg.decode(patched));
}

const contributionsOf = ({ tileParts }) =>
  tileParts.flatMap(({ packets }) => packets.flatMap(({ header }) => header.contributions));

function expectLossless(image, options) {
  const { samples, signed = false, ...shape } = image;
  const encoded = encodeJpeg2000(image, options);
  const decoded = signed && image.bitDepth <= 8 ? decodeSmallSigned(encoded, image) : openJpeg.decode(encoded);
  expect(decoded).toMatchObject({ ...shape, signed });
  expect(firstDifference(decoded.samples, samples)).toBe(-1);
  const parsed = parseJpeg2000(encoded);
  expect(verify(encoded).problems).toEqual([]);
  expect(contributionsOf(parsed).filter(({ lengths }) => lengths[0] === 0)).toEqual([]);
  expect(parsed.image.components[0].signed).toBe(signed);
  const declared = parsed.tileParts.reduce((sum, { tile }) => sum + tile.declaredPackets, 0);
  expect(auditCodestream(encoded, parsed)).toBe(declared);
  return encoded;
}

/** The guard bits of each QCD in a raw codestream. */
const guardBitsIn = (bytes) => [...toHex(bytes).matchAll(/FF 5C 00 .. (..)/g)].map(([, hex]) => parseInt(hex, 16) >> 5);

describe("OpenJPEG decodes the very same samples", () => {
  test("for any image and options", () => {
    fc.assert(
      fc.property(images(1, 3), encodeOptions, (image, options) => void expectLossless(image, options)),
      { numRuns: 150 },
    );
  });

  test.each(Array.from({ length: 16 }, (_, index) => index + 1))("for extreme values of %i bits", (bitDepth) => {
    for (const painter of ["black", "white", "extremes", "checkers", "resonance"]) {
      const image = paint(painter, 17, 13, 3, bitDepth);
      for (const decompositionLevels of [0, 1, 4]) expectLossless(image, { decompositionLevels });
      expectLossless(asSigned(image));
    }
  });

  test.each([
    ["one pixel", 1, 1, {}],
    ["one row", 301, 1, {}],
    ["one column", 1, 301, {}],
    ["tiles of one pixel, which leave most bands empty", 5, 4, { tileWidth: 1, tileHeight: 1, decompositionLevels: 3 }],
    ["32 levels", 9, 7, { decompositionLevels: 32, tileWidth: 5 }],
    ["far more layers than passes", 12, 9, { layers: 5000, sop: true, eph: true }],
    ["the widest code-blocks", 1030, 6, { codeBlockWidth: 1024, decompositionLevels: 0 }],
    ["the tallest code-blocks", 6, 1030, { codeBlockHeight: 1024, decompositionLevels: 0 }],
    ["more than one precinct across", 33000, 2, { decompositionLevels: 2 }],
    ["more than one precinct down", 2, 33000, { decompositionLevels: 2 }],
  ])("for %s", (_, width, height, options) => {
    expectLossless(paint("noise", width, height), options);
  });

  test("when only a later tile needs a third guard bit", () => {
    const image = paint("resonance", 16, 32, 3);
    expect(guardBitsIn(expectLossless(image, { decompositionLevels: 1 }))).toEqual([3]);
    image.samples.fill(0, 0, image.samples.length / 2);
    expect(guardBitsIn(expectLossless(image, { decompositionLevels: 1, tileHeight: 16 }))).toEqual([2, 3]);
  });

  // The glue takes one or three components, so it gets some of the packets at a time.
  test.each([
    [2, [0]],
    [2, [1]],
    [4, [0, 1, 2]],
    [4, [3]],
  ])("for %i components, of which it sees %j", (components, kept) => {
    const image = paint("noise", 23, 19, components);
    const encoded = encodeJpeg2000(image, { layers: 2 });
    const [{ offset, packets }] = parseJpeg2000(encoded).tileParts;
    const codAndQcd = encoded.slice(42 + 3 * components, offset);
    if (kept.length === 1) codAndQcd[8] = 0;
    const data = packets
      .filter(({ precinct }) => kept.includes(precinct.component))
      .map(({ headerOffset, bodyOffset, bodyLength }) => encoded.subarray(headerOffset, bodyOffset + bodyLength));
    const part = codestream([
      siz({ size: [23, 19], steps: kept.map(() => [1, 1]) }),
      codAndQcd,
      tilePart(concat(data)),
    ]);
    expect(openJpeg.decode(part).samples).toEqual(image.samples.filter((_, at) => kept.includes(at % components)));
  });
});

test("each layer brings the image closer", () => {
  const image = paint("photo", 96, 80, 3);
  const encoded = encodeJpeg2000(image, { layers: 5, codeBlockWidth: 16, codeBlockHeight: 16 });
  const errors = [1, 2, 3, 4, 5].map((layers) =>
    openJpeg.decode(encoded, layers).samples.reduce((sum, value, at) => sum + (value - image.samples[at]) ** 2, 0),
  );
  for (let layer = 1; layer < 5; layer++) expect(errors[layer]).toBeLessThan(errors[layer - 1]);
  expect(errors[0] / image.samples.length).toBeLessThan(200);
  expect(errors[4]).toBe(0);
});

test("no marker arises where the pieces of codewords meet", () => {
  const encoded = encodeJpeg2000(paint("noise", 96, 96, 1, 16), {
    layers: 48,
    codeBlockWidth: 16,
    codeBlockHeight: 16,
  });
  expect(toHex(encoded.subarray(parseJpeg2000(encoded).tileParts[0].dataOffset, -2))).not.toMatch(/FF [9A-F]/);
});

test.each([1, 3])("the packets of %i components are as long as OpenJPEG's own", (components) => {
  const image = paint("photo", 150, 131, components);
  const [ours, theirs] = [encodeJpeg2000(image), openJpeg.encode(image)].map(
    (bytes) => parseJpeg2000(bytes).tileParts[0],
  );
  expect(ours.length).toBe(theirs.length);
});

test("writes the example of ITU-T T.800 J.10.1", () => {
  const samples = Uint8Array.of(101, 103, 104, 105, 96, 97, 96, 102, 109);
  const encoded = encodeJpeg2000(
    { width: 1, height: 9, components: 1, bitDepth: 8, samples },
    { decompositionLevels: 1 },
  );
  // The standard's FLUSH is one of several ways to end a codeword, and the example takes another for each last byte.
  expect(toHex(encoded)).toMatch(/FF 93 C7 D4 0C 01 8F 0D C8 75 .. C0 7C 21 80 0F B1 .. FF D9$/);
});

test("options show in the codestream", () => {
  const options = { decompositionLevels: 2, codeBlockWidth: 256, tileWidth: 20, layers: 3, sop: true, eph: true };
  const { tileParts } = parseJpeg2000(encodeJpeg2000(paint("photo", 30, 10, 4), options));
  expect(tileParts).toHaveLength(2);
  expect(tileParts[1].tile).toMatchObject({
    x0: 20,
    x1: 30,
    layers: 3,
    sop: true,
    eph: true,
    componentTransform: true,
  });
  expect(tileParts[1].tile.components[3]).toMatchObject({
    decompositionLevels: 2,
    codeBlockWidth: 256,
    codeBlockHeight: 16,
  });
  expect(tileParts[1].packets.map(({ sop }) => sop)).toEqual([...Array(36).keys()]);
});

test("a JP2 file is the codestream in boxes, with a last channel of opacity", () => {
  const image = paint("photo", 3, 2, 2, 12);
  const [raw, file] = [encodeJpeg2000(image), encodeJpeg2000(image, { jp2: true })];
  const boxes = `0000000C 6A502020 0D0A870A  00000014 66747970 6A703220 00000000 6A703220  00000043 6A703268
    00000016 69686472 00000002 00000003 0002 0B 07 00 00  0000000F 636F6C72 01 00 00 00000011
    00000016 63646566 0002 0000 0000 0001 0001 0001 0000  ${(raw.length + 8).toString(16).padStart(8, "0")} 6A703263`;
  expect(toHex(file)).toBe(toHex(concat([Buffer.from(boxes.replace(/\s/g, ""), "hex"), raw])));
});

test("a signed last channel has no type, as opacity must be unsigned", () => {
  const file = encodeJpeg2000(asSigned(paint("noise", 2, 2, 2)), { jp2: true });
  expect(toHex(file)).toContain("63 64 65 66 00 02 00 00 00 00 00 01 00 01 FF FF FF FF");
});

test("passes that add no byte go with the earlier ones", () => {
  const image = { width: 1, height: 1, components: 1, bitDepth: 8, samples: Uint8Array.of(200) };
  expect(contributionsOf(parseJpeg2000(encodeJpeg2000(image, { layers: 2 })))).toMatchObject([{ passes: 19 }]);
});

test("the result depends on the values alone, and no later call touches it", () => {
  const image = paint("photo", 21, 18, 3);
  const before = image.samples.slice();
  const first = encodeJpeg2000(image);
  const copy = first.slice();
  encodeJpeg2000(paint("noise", 70, 70, 1, 16));
  const foreign = runInNewContext("Uint16Array").from(before);
  for (const samples of [
    Buffer.from([0, ...before]).subarray(1),
    Uint8ClampedArray.from(before),
    Int32Array.from(before),
    foreign,
  ]) {
    expect(sameBytes(encodeJpeg2000({ ...image, signed: false, samples }), copy)).toBe(true);
  }
  expect([first, image.samples, first.buffer.byteLength]).toEqual([copy, before, first.length]);
});

test.each([
  [{ width: 0 }, {}, RangeError, "width must be"],
  [{ components: 5 }, {}, RangeError, "components must be an integer from 1 to 4, got 5"],
  [{ bitDepth: 17 }, {}, RangeError, "bitDepth must be"],
  [{ samples: [0, 0] }, {}, TypeError, "samples must be"],
  [{ samples: new Float32Array(2) }, {}, TypeError, "samples must be"],
  [{ samples: new Uint8Array(3) }, {}, RangeError, "samples.length must be"],
  [
    { samples: Uint16Array.of(0, 256) },
    {},
    RangeError,
    "samples[1] (unsigned, 8 bits) must be an integer from 0 to 255",
  ],
  [{ samples: Int16Array.of(-129, 0) }, {}, RangeError, "samples[0] (signed, 8 bits)"],
  [{ samples: Int8Array.of(0, -1), signed: false }, {}, RangeError, "samples[1]"],
  [{ samples: Uint32Array.of(0, 2 ** 32 - 1), signed: true }, {}, RangeError, "samples[1]"],
  [{ samples: Int32Array.of(2 ** 31 - 1, 0) }, {}, RangeError, "samples[0]"],
  [{ width: 65536, samples: new Uint8Array(65536) }, { tileWidth: 1 }, RangeError, "the number of tiles"],
  [{}, { decompositionLevels: 33 }, RangeError, "decompositionLevels must be"],
  [{}, { codeBlockWidth: 48 }, RangeError, "codeBlockWidth must be"],
  [{}, { codeBlockWidth: 128, codeBlockHeight: 64 }, RangeError, "codeBlockWidth × codeBlockHeight"],
  [{}, { layers: 0 }, RangeError, "layers must be"],
  [{}, { jp2: "yes" }, TypeError, "jp2 must be"],
  [{}, 5, TypeError, "options must be"],
])("names a caller's mistake (%#)", (change, options, type, message) => {
  const image = { width: 2, height: 1, components: 1, bitDepth: 8, samples: new Uint8Array(2), ...change };
  expect(() => encodeJpeg2000(image, options)).toThrow(type);
  expect(() => encodeJpeg2000(image, options)).toThrow(message);
});
