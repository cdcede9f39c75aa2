import { expect, test } from "vitest";
import { decodeText, parseHex } from "../../src/cli/hex.js";
import { toHex, utf8 } from "../support/bytes.js";

test.each([
  "1f8b0800",
  "1F 8B 08 00",
  " 1f8b\t0800\r\n",
  "1f,8b, 08 ,00,",
  "0x1f, 0X8B, 0x8, 0x0",
  "0x1f0x8b0x080x00",
  "0x1f8b0800",
  "1f:8b:08:00",
  "1F-8B-08-00",
  "1Fh 8Bh 08h 00h",
  "$1f,$8b,$08,$00",
  "\\x1f\\x8b\\x08\\x00",
  "b'\\x1f\\x8b\\x08\\x00'",
  '"1f8b" +\n"0800"',
  "[0x1f, 0x8b,\n 0x08, 0x00]",
  "<Buffer 1f 8b 08 00>",
  "unsigned char a_gz[] = {\n  0x1f, 0x8b, // ID1 and ID2\n  0x08, /* CM */ 0x00\n};\nunsigned int a_gz_len = 4;",
  "\ufeff1f\u00a08b\u200b08 00",
  "00000000: 1f8b 0800                                ....",
  "00000000: 1f 8b 08 00                              ....",
  "00000000  1f 8b 08 00                                       |....|\n00000004",
  "0000000 1f 8b 08 00\n0000004",
])("%j", (text) => {
  expect(toHex(parseHex(text))).toBe("1F 8B 08 00");
});

test("the offsets and the text of a dump are not bytes", () => {
  const expected = `${"63 61 66 65 ".repeat(4)}61 62`;
  const xxd =
    "00000000: 6361 6665 6361 6665 6361 6665 6361 6665  cafecafecafecafe\n00000010: 6162                                     ab";
  const hexdump =
    "00000000  63 61 66 65 63 61 66 65  63 61 66 65 63 61 66 65  |cafecafecafecafe|\n00000010  61 62                                             |ab|\n00000012";
  const od = "0000000 63 61 66 65 63 61 66 65 63 61 66 65 63 61 66 65\n0000020 61 62\n0000022";
  const byteWise =
    "00000000: 63 61 66 65 63 61 66 65 63 61 66 65 63 61 66 65  cafecafecafecafe\n00000010: 61 62                                            ab";
  for (const dump of [xxd, hexdump, od, byteWise]) expect(toHex(parseHex(dump))).toBe(expected);
});

test.each([
  ["", /has no bytes/],
  ["1f 8b\n0g", /line 2: "g" in "0g" is not a hex digit/],
  ["1f8", /odd number of digits/],
  ["31, 139, 8", /odd number of digits/],
  ["[31, -75, 08]", /-75 is negative/],
  ["0x", /has no digits/],
  ["0000000 8b1f 0008\n0000004", /swapped/],
  ["00000000  00 00  |..|\n*\n00000020", /repeated lines/],
  ["00000000: 1f8b  ..\n00000020: 0800  ..", /line 2.*offset of byte 2/],
])("%j is refused", (text, message) => {
  expect(() => parseHex(text)).toThrow(message);
});

test("text may be UTF-16", () => {
  const littleEndian = Buffer.from("\ufeff1f 8b", "utf16le");
  for (const bytes of [
    utf8("\ufeff1f 8b"),
    littleEndian,
    littleEndian.subarray(2),
    Buffer.from(littleEndian).swap16(),
  ]) {
    expect(decodeText(bytes)).toBe("1f 8b");
  }
});
