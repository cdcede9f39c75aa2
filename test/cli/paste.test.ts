import { expect, test } from "vitest";
import { parsePaste } from "../../src/cli/paste/notations.js";
import { decodeText } from "../../src/cli/paste/options.js";
import { toHex, utf8 } from "../support/bytes.js";

const parseHex = (text) => parsePaste(text, "hex").bytes;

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
  ["1f8b0g00", /"g" in "1f8b0g00" is not a hex digit/],
  ["1f, 139, 8", /odd number of digits/],
  ["[1f, -75, 08]", /-75 is negative/],
  ["[120,\n256]", /line 2: "256" is not a byte/],
  ["[120, -100, null, 76]", /"null" is not a byte/],
  ["[120, -129]", /"-129" is not a byte/],
  ["Uint8Array(3) [ 120, 156 ]", /has 3 bytes by its own count, but lists 2/],
  ["Uint8Array(200) [\n  120, 156,\n  ... 198 more items\n]", /line 3: .*left bytes out/],
  ["Uint8Array(200) [120, 156, …]", /left bytes out/],
  ["<Buffer 78 9c ... 150 more bytes>", /left bytes out/],
  ["b'x\\x9cK", /not inside a whole b'…'/],
  ["b'x\\x9'", /is no byte of a Python literal/],
  ["b'xé'", /"é" is no byte/],
  ["eJxLTEoGAAJNA", /a digit is missing or spare/],
  ["0x", /has no digits/],
  ["0000000 8b1f 0008\n0000004", /swapped/],
  ["00000000  00 00  |..|\n*\n00000020", /repeated lines/],
  ["00000000: 1f8b  ..\n00000020: 0800  ..", /line 2.*offset of byte 2/],
])("%j is refused", (text, message) => {
  expect(() => parseHex(text)).toThrow(message);
});

const ABC = "78 9C 4B 4C 4A 06 00 02 4D 01 27";

test.each([
  "Uint8Array(11) [\n  120, 156, 75, 76, 74,\n    6,   0,  2, 77,  1,\n   39\n]",
  "Uint8Array(11) [120, 156, 75, 76, 74, 6, 0, 2, 77, 1, 39, buffer: ArrayBuffer(11), byteLength: 11, byteOffset: 0]",
  "Buffer(11) [Uint8Array] [ 120, 156, 75, 76, 74, 6, 0, 2, 77, 1, 39 ]",
  "const data = new Uint8Array([120, 156, 75, 76, 74, 6, 0, 2, 77, 1, 39]);",
  "[120,156,75,76,74,6,0,2,77,1,39]",
  '{"type":"Buffer","data":[120,156,75,76,74,6,0,2,77,1,39]}',
  '{"0":120,"1":156,"2":75,"3":76,"4":74,"5":6,"6":0,"7":2,"8":77,"9":1,"10":39}',
  "[120, -100, 75, 76, 74, 6, 0, 2, 77, 1, 39]",
  "byte[] data = new byte[] { 120, (byte) 0x9c, 75, 76, 74, 6, 0, 2, 77, 1, 39 }; // abc",
  "```json\n[120, 156, 75, 76, 74, 6, 0, 2, 77, 1, 39]\n```\n",
  "[120 156 75 76 74 6 0 2 77 1 39]",
  "<<120,156,75,76,74,6,0,2,77,1,39>>",
  "array([120, 156,  75,  76,  74,   6,   0,   2,  77,   1,  39], dtype=uint8)",
])("%j is decimal, and that is said", (text) => {
  const { bytes, note } = parsePaste(text, "hex");
  expect([toHex(bytes), note]).toEqual([ABC, expect.stringContaining("read as decimal")]);
  expect(parsePaste(text, "decimal")).toEqual({ bytes });
});

test("numbers that could be either are hex, and that is said", () => {
  expect(parsePaste("[75, 10]", "hex")).toEqual({
    bytes: Uint8Array.of(0x75, 0x10),
    note: "the numbers were read as hex; --decimal reads them as decimal",
  });
  expect(parsePaste("[75, 10]", "decimal")).toEqual({ bytes: Uint8Array.of(75, 10) });
  for (const text of ["03 00", "0x75, 0x10", "7510", "4b 10"]) expect(parsePaste(text, "hex").note).toBeUndefined();
});

test.each([
  [String.raw`b"x\x9cKLJ\x06\x00\x02M\x01'"`, ABC],
  [String.raw`bytearray(b'x\x9cKLJ\x06\x00\x02M\x01\'')`, ABC],
  [`data = (b'x\\x9cKL'\n b'J\\6\\0\\002M\\x01\\'')\n`, ABC],
  [String.raw`b'\x1f8b'`, "1F 38 62"],
  [String.raw`b'\t\n\r\\ #, //"\x00'`, "09 0A 0D 5C 20 23 2C 20 2F 2F 22 00"],
  ["b'789c4b4c4a0600024d0127'", ABC],
  ["b'eJxLTEoGAAJNASc='", ABC],
])("Python's %s", (text, expected) => {
  expect(toHex(parseHex(text))).toBe(expected);
});

test.each([
  ["eJxLTEoGAAJNASc=", ABC],
  ["eJxLTEoG\r\nAAJNASc\r\n", ABC],
  ['"eJxLTEoG" +\n"AAJNASc="', ABC],
  ["data:application/zlib;base64,eJxLTEoGAAJNASc=", ABC],
  ['"eJxLTEoGAAJNASc="', ABC],
  ["'eJxLTEoGAAJNASc=',", ABC],
  ["eJw=S0xKBgACTQEn", ABC],
  ["KLUv/SAA+/8=", "28 B5 2F FD 20 00 FB FF"],
  ["KLUv_SAA-_8", "28 B5 2F FD 20 00 FB FF"],
])("%j is base64", (text, expected) => {
  const { bytes, note } = parsePaste(text, "hex");
  expect([toHex(bytes), note]).toEqual([expected, "the text was read as base64"]);
  expect(parsePaste(text, "base64")).toEqual({ bytes });
});

test("Java's casts of hex are no reason to speak of decimal", () => {
  expect(parsePaste("{0x78, (byte) 0x9c}", "hex")).toEqual({ bytes: Uint8Array.of(0x78, 0x9c) });
});

test("--base64 settles text that is also hex, and takes nothing else", () => {
  expect(toHex(parsePaste("AAAA", "base64").bytes)).toBe("00 00 00");
  expect(() => parsePaste("eJxL\nTE*G", "base64")).toThrow('--base64, line 2: "*" is not a base64 digit');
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
