import { DecodeError } from "bitloom";
import { parseJpeg2000 } from "bitloom/jpeg2000";
import { describe, expect, test } from "vitest";
import { jp2File } from "../../../support/jpeg2000-files.js";
import { cod, codestream, join, packHeaders, qcd, siz, tilePart } from "../../../support/jpeg2000-streams.js";
import { fromHex, refusal } from "../../support/bytes.js";
import { FIXTURES } from "../../support/jpeg2000.js";

const partly = (bytes) => parseJpeg2000(bytes, { partial: true });
const packetsOf = ({ tileParts }) => tileParts.flatMap(({ packets }) => packets);
const endsOf = (parsed) => packetsOf(parsed).map(({ bodyOffset, bodyLength }) => bodyOffset + bodyLength);

describe.each(FIXTURES)("%s", (_, bytes) => {
  const whole = parseJpeg2000(bytes);

  test("is the same with the option, if it is sound", () => {
    expect(partly(bytes)).toStrictEqual(whole);
  });

  test("gives every whole packet before a cut, and the error that it would have thrown", () => {
    for (let length = bytes.length - 1; length > whole.tileParts[0].offset + 1; length -= 23) {
      const cut = bytes.subarray(0, length);
      const parsed = partly(cut);
      expect(endsOf(parsed)).toEqual(endsOf(whole).filter((end) => end <= length));
      expect(parsed.offset + parsed.length).toBeLessThanOrEqual(length);
      const { message, bitOffset } = refusal(() => parseJpeg2000(cut));
      expect(parsed.error).toMatchObject({ code: "truncated", message, bitOffset });
    }
  });
});

/** Packets of 7, 2 and 1 bytes, from byte 79 on. */
const DATA = fromHex("C4 A0 01 02 03 04 05  C2 07  00");
const around = (...pieces) => codestream([siz({ size: [8, 8] }), cod({ layers: 3 }), qcd(), ...pieces]);
const SOUND = around(tilePart(DATA));

test.each([
  ["no EOC", SOUND.subarray(0, -2), "truncated"],
  ["spare bytes in the tile-part", around(tilePart([...DATA, 1, 2])), "length-mismatch"],
  ["spare bytes after the tile-part", around(tilePart(DATA), [0, 0, 0]), "bad-marker"],
  ["other bytes after EOC", join([SOUND, [1]]), "trailing-data"],
])("with %s, all packets are there", (_, bytes, code) => {
  const parsed = partly(bytes);
  expect(parsed.tileParts).toEqual(parseJpeg2000(SOUND).tileParts);
  expect(parsed.error).toBeInstanceOf(DecodeError);
  expect(parsed.error.code).toBe(code);
});

test("a cut tile-part ends with its last whole packet", () => {
  expect(partly(SOUND.subarray(0, 87))).toMatchObject({ length: 86, tileParts: [{ offset: 65, length: 21 }] });
});

test("a cut codestream in a box of its own length", () => {
  const file = jp2File({ image: SOUND.subarray(0, 87) });
  const parsed = partly(file);
  expect(endsOf(parsed)).toEqual([parsed.offset + 86]);
  expect(parsed.error.message).toBe(refusal(() => parseJpeg2000(file)).message);
});

test.each(["PPM", "PPT"])("with %s, the packed headers come too", (marker) => {
  const packed = packHeaders(SOUND, marker, 100);
  expect(partly(packed.subarray(0, -2)).tileParts).toEqual(parseJpeg2000(packed).tileParts);
  const cut = partly(packed.subarray(0, -3));
  expect(packetsOf(cut)).toHaveLength(1);
  expect(cut.tileParts[0].tile.packedHeaders).toEqual(parseJpeg2000(packed).tileParts[0].tile.packedHeaders);
});

test("a fault in the main header is still thrown", () => {
  expect(refusal(() => partly(SOUND.subarray(0, 60))).code).toBe("truncated");
  expect(() => parseJpeg2000(SOUND, { partial: 1 })).toThrow(TypeError);
});
