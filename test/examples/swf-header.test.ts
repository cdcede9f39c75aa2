import { MsbReader, MsbWriter } from "bitloom";
import { expect, test } from "vitest";
import { swfHeader } from "../../examples/swf-header.js";
import { fromHex, refusal, toHex } from "../support/bytes.js";

test.each([
  [
    "46 57 53 03 4F 00 00 00 78 00 05 5F 00 00 0F A0 00 00 0C 01 00",
    { version: 3, fileLength: 79, frameRate: 12, frameCount: 1 },
    { xMin: 0, xMax: 11000, yMin: 0, yMax: 8000 },
  ],
  [
    // RECT is 00011 100 011 111 001 and seven zeros.
    "46 57 53 0A 04 03 02 01 1C 7C 80 80 1D 2C 01",
    { version: 10, fileLength: 0x01020304, frameRate: 29.5, frameCount: 300 },
    { xMin: -4, xMax: 3, yMin: -1, yMax: 1 },
  ],
])("%s", (hex, fields, frameSize) => {
  const writer = new MsbWriter();
  swfHeader.write(writer, { ...fields, frameSize });
  expect(toHex(writer.finish())).toBe(hex);
  expect(swfHeader.read(new MsbReader(fromHex(hex)))).toEqual({ signature: "FWS", ...fields, frameSize });
});

test("a compressed file is refused by its signature", () => {
  const { message } = refusal(() => swfHeader.read(new MsbReader(fromHex("43 57 53 0A"))));
  expect(message).toBe('signature must be the constant "FWS", got "CWS"');
});
