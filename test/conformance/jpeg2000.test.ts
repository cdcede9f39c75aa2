import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { encodeJpeg2000, parseJpeg2000 } from "bitloom/jpeg2000";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { jpeg2000Walker } from "../../src/inspect/jpeg2000/walker.js";
import { auditCodestream } from "../../support/jpeg2000-streams.js";
import { readPnm } from "../../support/pnm.js";
import { seededRandom } from "../../support/random.js";
import { expectWalkerAgrees } from "../support/inspection.js";
import { asSigned, encodeOptions, firstDifference, images, PAINTERS } from "../support/jpeg2000.js";
import { dataPath, listData, readData, runTool, temporaryFolder } from "../support/reference.js";

const folder = temporaryFolder();

/** Every packet is there, accounted for, written again alike, and explained to the bit. */
function expectUnderstood(bytes, mayWarnOf = []) {
  const parsed = parseJpeg2000(bytes);
  const tiles = [...new Set(parsed.tileParts.map(({ tile }) => tile))];
  expect(auditCodestream(bytes, parsed)).toBe(tiles.reduce((sum, tile) => sum + tile.declaredPackets, 0));
  const { error, warnings } = expectWalkerAgrees(jpeg2000Walker, bytes);
  expect([error, warnings.filter(({ code }) => !mayWarnOf.includes(code))]).toEqual([undefined, []]);
}

function opjCompress(input, options, name = "theirs.j2k") {
  runTool("opj_compress", ["-i", input, "-o", join(folder, name), ...options.split(" ").filter(Boolean)]);
  return new Uint8Array(readFileSync(join(folder, name)));
}

/** Through PGX, which has a file for each component and states its depth and sign. */
function expectLossless(image, options = {}, judge = "opj_decompress") {
  const { width, height, components, bitDepth, signed = false, samples } = image;
  const encoded = encodeJpeg2000(image, options);
  const input = join(folder, options.jp2 ? "ours.jp2" : "ours.j2k");
  writeFileSync(input, encoded);
  runTool(judge, ["-i", input, "-o", join(folder, "out.pgx")]);
  for (let component = 0; component < components; component++) {
    const path = join(folder, `out_${component}.pgx`);
    const pgx = readFileSync(path);
    rmSync(path);
    const header = `PG ML ${signed ? "-" : "+"} ${bitDepth} ${width} ${height}\n`;
    expect(pgx.toString("latin1", 0, header.length)).toBe(header);
    const size = Math.ceil(bitDepth / 8);
    const decoded = Array.from({ length: width * height }, (_, index) =>
      pgx[signed ? "readIntBE" : "readUIntBE"](header.length + index * size, size),
    );
    expect(
      firstDifference(
        decoded,
        samples.filter((_, index) => index % components === component),
      ),
    ).toBe(-1);
  }
  return encoded;
}

test.each(listData("jpeg2000", /\.(j2[ck]|jp2)$/))("%s is understood", (path) => {
  // Its APPROX is 1.
  expectUnderstood(readData(path), path.endsWith("file8.jp2") ? ["ignored-field"] : []);
});

describe("what opj_compress writes is understood", () => {
  const progressions = ["LRCP", "RLCP", "RPCL", "PCRL", "CPRL"];
  test.each([
    "",
    "-I -q 30,40,50",
    "-n 1 -mct 0",
    "-n 8",
    "-b 4,4 -r 80,30",
    "-b 1024,4",
    "-r 200,100,50,20,10,5,1 -b 16,8 -SOP -EPH",
    "-SOP -t 64,64",
    "-EPH -r 400,399,398",
    "-PLT -TLM -t 100,100",
    "-ROI c=0,U=10",
    "-GuardBits 7",
    "-s 2,3 -d 7,9",
    "-cinema2K 24",
    "-r 20,10,1 -POC T1=0,0,3,3,3,CPRL/T1=3,0,3,6,3,RPCL",
    "-r 20,10,1 -c [64,64] -POC T1=0,0,3,6,1,PCRL/T1=0,1,3,6,3,RLCP",
    ...[1, 2, 4, 5, 8, 16, 32, 63].map((mode) => `-M ${mode} -b 32,32 -r 40,12,6,3,1`),
    ...progressions.map((order) => `-p ${order} -n 4 -c [64,32],[32,32],[8,16] -b 16,16 -r 30,8`),
    ...progressions.map((order) => `-p ${order} -n 3 -c [32,32] -t 77,61 -d 13,21 -T 5,9 -r 20,4`),
    ...["R", "L", "C"].map((split) => `-TP ${split} -t 128,128 -r 20,5 -p RLCP`),
  ])("with [%s]", (options) => expectUnderstood(opjCompress(dataPath("jpeg2000/a2_colr.ppm"), options)));

  test("in a JP2 file", () => expectUnderstood(opjCompress(dataPath("jpeg2000/a1_mono.ppm"), "", "theirs.jp2")));

  test.each(progressions)("with subsampled components in %s", (order) => {
    const raw = join(folder, "planes.raw");
    writeFileSync(
      raw,
      PAINTERS.noise({ width: 96, height: 64 + 16 + 32, components: 1, bitDepth: 8 }, seededRandom(1)).samples,
    );
    expectUnderstood(opjCompress(raw, `-F 96,64,3,8,u@1x1:2x2:2x1 -mct 0 -p ${order} -n 3 -c [16,16] -t 50,40 -r 9,3`));
  });
});

test.each([
  "",
  "-I -q 30,40",
  "-r 50,20,5,1 -S -E -X -t 100,100",
  "-L -X -u R -t 100,100",
  "-L -p RPCL -c [32,32]",
  "-M 63 -r 20,5,1",
  "-R c=0,U=10",
  "-Q 300,300 -D 72,72 -C one|two",
])("what grk_compress writes with [%s] is understood", (options) => {
  const output = join(folder, "grok.jp2");
  runTool("grk_compress", [
    "-i",
    dataPath("jpeg2000/a2_colr.ppm"),
    "-o",
    output,
    ...options.split(" ").filter(Boolean),
  ]);
  expectUnderstood(new Uint8Array(readFileSync(output)));
});

test.each([
  "-pix_fmt rgb24 -format 0",
  "-pix_fmt yuv420p -pred 1",
  "-pix_fmt pal8",
  "-pix_fmt gray16le",
  "-sop 1 -eph 1 -tile_width 64 -tile_height 64 -prog 2 -layer_rates 100,10,1",
])("what ffmpeg writes with [%s] is understood", (options) => {
  const args = ["-v", "error", "-i", dataPath("jpeg2000/a2_colr.ppm"), "-c:v", "jpeg2000", ...options.split(" ")];
  expectUnderstood(runTool("ffmpeg", [...args, "-f", "image2pipe", "-"]), ["depth-off-by-one", "data-ends-in-ff"]);
});

const ONE_PIXEL = { width: 1, height: 1, components: 1, bitDepth: 8, samples: Uint8Array.of(200) };

describe("grk_decompress gives the very same samples", () => {
  test("for one pixel in two layers", () => void expectLossless(ONE_PIXEL, { layers: 2 }, "grk_decompress"));

  test("for any image and options", () => {
    fc.assert(
      fc.property(images(1, 2, 3, 4), encodeOptions, (image, options) => {
        // Grok 10 misreads a tile of one column that starts at an odd row, in its own files too.
        expectLossless(image, { ...options, tileHeight: undefined }, "grk_decompress");
      }),
      { numRuns: 80 },
    );
  });
});

test("ffmpeg's own decoder gives the very same samples", () => {
  fc.assert(
    fc.property(images(1, 2, 3, 4), encodeOptions, (image, options) => {
      const { components, bitDepth, signed, samples } = image;
      const args = ["-v", "error", "-c:v", "jpeg2000", "-f", "image2pipe", "-i", "-", "-f", "rawvideo", "-"];
      const raw = runTool("ffmpeg", args, encodeJpeg2000(image, options));
      // It gives unsigned samples, in the high bits of one or two bytes; but deep grey and alpha in the low bits.
      const decoded = bitDepth <= 8 ? raw : new Uint16Array(raw.buffer);
      const shift = components === 2 && bitDepth > 8 ? 0 : decoded.BYTES_PER_ELEMENT * 8 - bitDepth;
      const bias = signed ? 2 ** (bitDepth - 1) : 0;
      expect(
        firstDifference(
          Array.from(decoded, (sample) => (sample >> shift) - bias),
          samples,
        ),
      ).toBe(-1);
    }),
    { numRuns: 25, examples: [[ONE_PIXEL, { layers: 2 }]] },
  );
});

describe("opj_decompress gives the very same samples", () => {
  test.each(listData("jpeg2000", /\.ppm$/))("for %s, within a hundredth of opj_compress's size", (path) => {
    const image = readPnm(readData(path));
    expect(expectLossless(image).length).toBeLessThan(opjCompress(dataPath(path), "").length * 1.01);
    expectLossless(image, {
      tileWidth: 75,
      tileHeight: 49,
      layers: 6,
      codeBlockWidth: 16,
      sop: true,
      eph: true,
      jp2: true,
    });
  });

  test("for any image and options", () => {
    fc.assert(
      fc.property(images(1, 2, 3, 4), encodeOptions, (image, options) => void expectLossless(image, options)),
      { numRuns: 120 },
    );
  });

  test.each(Array.from({ length: 16 }, (_, index) => index + 1))("for extreme values of %i bits", (bitDepth) => {
    for (const painter of ["extremes", "resonance"]) {
      const image = PAINTERS[painter]({ width: 131, height: 97, components: 4, bitDepth }, seededRandom(bitDepth));
      expectLossless(image, { decompositionLevels: 7 });
      expectLossless(asSigned(image), { decompositionLevels: 1, tileWidth: 33 });
    }
  });

  test("when Nsop wraps", () => {
    const image = PAINTERS.noise({ width: 9, height: 9, components: 1, bitDepth: 8 }, seededRandom(1));
    const encoded = expectLossless(image, { layers: 40000, decompositionLevels: 1, sop: true });
    expect(parseJpeg2000(encoded).tileParts[0].packets[65537].sop).toBe(1);
  });
});
