import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inspectWith } from "bitloom/inspect";
import { checkCodecLaws } from "bitloom/testing";
import { expect, test } from "vitest";
import readForInspector, { decode, encode, readSpectrum, writeSpectrum } from "../../examples/jpeg.js";
import { concat, refusal, toHex, utf8 } from "../support/bytes.js";
import { runExample } from "../support/examples.js";
import { expectExactCover, leavesOf } from "../support/inspection.js";
import { temporaryFolder } from "../support/reference.js";

const folder = temporaryFolder();
const steps = new Uint8Array(64).fill(1);

test("the coefficients keep the laws of a codec", () => {
  // Each byte is a signed coefficient in a row of blocks, and one that is no byte marks their end.
  const compress = (bytes) => {
    const coefficients = new Int16Array(((bytes.length >> 6) + 1) * 64);
    coefficients.set(new Int8Array(bytes));
    coefficients[bytes.length] = 1023;
    return writeSpectrum({ width: coefficients.length / 8, height: 8, steps, coefficients }, 3);
  };
  const decompress = (bytes) => {
    const { coefficients } = readSpectrum(bytes);
    return new Uint8Array(coefficients.subarray(0, coefficients.indexOf(1023)));
  };
  checkCodecLaws({ compress, decompress }, { runs: 8 });
});

test("two blocks are stored as the standard has it", () => {
  const coefficients = new Int16Array(128);
  [coefficients[0], coefficients[64], coefficients[82]] = [255, -128, -2];
  const file = toHex(writeSpectrum({ width: 9, height: 1, steps, coefficients }, 1));
  const zeros = (count) => " 00".repeat(count);
  expect(file.slice(71 * 3)).toBe(
    [
      "FF DD 00 04 00 01",
      "FF C0 00 0B 08 00 01 00 09 01 01 11 00",
      `FF C4 00 14 00 01${zeros(15)} 08`,
      `FF C4 00 16 10 01 01 01${zeros(13)} 00 F0 12`,
      "FF DA 00 08 01 01 00 00 3F 00",
      // 0 11111111 0, and then 0 01111111 10 110 01 0, each padded with ones.
      "7F BF FF D0 3F D9 7F FF D9",
    ].join(" "),
  );
});

test("a huge frame over a few bytes is refused, and so is a restart out of turn", () => {
  const file = encode({ width: 16, height: 16, pixels: new Uint8Array(256) });
  const huge = file.slice().fill(0xff, 82, 86);
  expect(refusal(() => decode(huge)).code).toBe("truncated");
  const at = file.lastIndexOf(0xd0);
  expect(refusal(() => decode(file.with(at, 0xd1)))).toMatchObject({ code: "bad-jpeg", bitOffset: 8 * (at + 1) });
});

test("the inspector names every bit, and places a fault in the scan", () => {
  const file = encode({ width: 16, height: 16, pixels: Uint8Array.from({ length: 256 }, (_, at) => at * 37) });
  const { ok, fields } = inspectWith(readForInspector, file, { order: "msb" });
  expectExactCover(fields, file.length);
  expect([ok, fields.map(({ name }) => name).join()]).toEqual([true, "SOI,DQT,DRI,SOF0,DHT,DHT,SOS,scan"]);
  const names = new Set(leavesOf(fields.slice(-1)).map(({ name }) => name));
  expect(names).toEqual(new Set(["DC size", "DC difference", "AC run and size", "AC value", "RST", "EOI"]));
  const cut = file.subarray(0, -9);
  const { code, bitOffset } = refusal(() => decode(cut));
  expect(inspectWith(readForInspector, cut, { order: "msb" }).problems).toMatchObject([
    { code, bitOffset, path: expect.stringMatching(/^scan\.luma block\.AC/) },
  ]);
});

test("the command goes both ways", async () => {
  const [pgm, jpeg, back] = ["in.pgm", "out.jpg", "back.pgm"].map((name) => join(folder, name));
  const pixels = Uint8Array.from({ length: 33 }, (_, at) => 10 * (at % 11));
  writeFileSync(pgm, concat([utf8("P5\n# a ramp\n11 3\n255\n"), pixels]));
  expect(await runExample("jpeg", pgm, jpeg)).toMatchObject({ status: 0, stderr: "" });
  expect(await runExample("jpeg", jpeg, back)).toMatchObject({ status: 0, stderr: "" });
  const result = readFileSync(back);
  expect(result.toString("latin1", 0, 12)).toBe("P5\n11 3\n255\n");
  expect(Math.max(...Array.from(pixels, (pixel, at) => Math.abs(pixel - result[12 + at])))).toBeLessThan(4);
});
