import { deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { inspect, verify } from "bitloom/inspect";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { concat, fromHex, utf8 } from "../support/bytes.js";
import { text } from "./samples.js";

test.each([
  ["ZIP", "50 4b 03 04 14 00"],
  ["ZIP", "50 4b 05 06 00 00"],
  ["PNG", "89 50 4e 47 0d 0a 1a 0a"],
  ["xz", "fd 37 7a 58 5a 00 00 04"],
  ["bzip2", "42 5a 68 39 31 41 59 26 53 59"],
  ["LZ4", "04 22 4d 18 64 40 a7"],
])("%s is named", (name, hex) => {
  const message = expect.stringContaining(name);
  expect(inspect(fromHex(hex))).toEqual({
    format: "unknown",
    ok: false,
    fields: [],
    problems: [{ severity: "error", code: "foreign-format", message, bitOffset: 0 }],
  });
  expect(verify(fromHex(hex), { format: "gzip" })).toMatchObject({ format: "gzip", problems: [{ message }] });
});

test("the message says where the stream in a ZIP or PNG file is", () => {
  const ihdr = fromHex("89504e470d0a1a0a 0000000d 49484452 00000001 00000001 0800000000 3a7e9b55 0000000a 49444154");
  for (const [format, file] of [
    ["deflate", zipSync({ "a.txt": text(500) })],
    ["zlib", concat([ihdr, deflateSync(new Uint8Array(2)), utf8("rest")])],
  ]) {
    const offset = Number(/at offset (\d+)/.exec(verify(file).problems[0].message)[1]);
    expect(verify(file.subarray(offset), { allowTrailing: true })).toMatchObject({ format, ok: true });
  }
});

test("raw deflate that starts like zlib", () => {
  // A stored block of 29 bytes whose padding has a bit set: 08 1D is also a sound zlib header.
  const bytes = concat([fromHex("08 1d 00 e2 ff"), text(29), fromHex("03 00")]);
  expect(verify(bytes)).toMatchObject({ format: "deflate", ok: true });
});

test("zlib that starts like a stored block", () => {
  // Read as deflate, LEN is 0001 and NLEN is FFFE. As zlib, a stored block of FFFE bytes follows 78 01.
  const data = new Uint8Array(0xfffe);
  const bytes = concat([fromHex("78 01 00 fe ff 01 00"), data, fromHex("03 00"), deflateSync(data).subarray(-4)]);
  expect(verify(bytes)).toMatchObject({ format: "zlib", ok: true });
});

test("zlib with any window", () => {
  for (let windowBits = 9; windowBits <= 15; windowBits++) {
    expect(verify(deflateSync(text(2000), { windowBits }))).toMatchObject({ format: "zlib", ok: true });
  }
});

test("a damaged stream is still taken for what it is", () => {
  const badCheck = deflateSync(text(100));
  badCheck[1] ^= 1;
  expect(verify(badCheck)).toMatchObject({
    format: "zlib",
    ok: false,
    problems: [{ message: expect.stringContaining("FCHECK") }],
  });
  expect(verify(deflateRawSync("abcdef").subarray(0, 4))).toMatchObject({ format: "deflate", ok: false });
  expect(verify(fromHex("1f"))).toMatchObject({ format: "gzip", problems: [{ code: "truncated" }] });
  expect(verify(fromHex("28 b5 2f"))).toMatchObject({ format: "zstd", problems: [{ code: "truncated" }] });
});

test("a skippable frame starts zstd, and nothing else with its last bytes does", () => {
  expect(verify(fromHex("5f 2a 4d 18 00 00 00 00"))).toMatchObject({ format: "zstd", ok: true });
  expect(verify(fromHex("4b 2a 4d 18 00 00 00 00")).format).not.toBe("zstd");
});

test.each(["Hello, world. This is only text.\n", '{"name": "bitloom"}', "<!doctype html><html>", "\0".repeat(512)])(
  "%j is in no format",
  (content) => {
    expect(verify(utf8(content))).toMatchObject({
      format: "unknown",
      ok: false,
      problems: [{ code: "unknown-format" }],
    });
  },
);

const wrapped = (digits, width) => `${digits.match(new RegExp(`.{1,${width}}`, "g")).join("\r\n")}\r\n`;

test.each([
  ["base64 text of a gzip stream", gzipSync("abc").toString("base64")],
  ["base64 text of a zlib stream", wrapped(deflateSync(text(50_000)).toString("base64"), 76)],
  ["base64 text of a zstd stream", '"KLUv_SAAAQAA"'],
  ["base64 text;", deflateRawSync(text(500)).toString("base64")],
  ["base64 text of a gzip stream", Buffer.from(`\ufeff${gzipSync("abc").toString("base64")}\r\n`, "utf16le")],
  ["hex text of a gzip stream", wrapped(gzipSync(text(50_000)).toString("hex"), 60)],
  ["hex text of a zlib stream", "\ufeff0x78, 0x9C, 0x03, 0x00\n"],
  ["hex text;", deflateRawSync(text(500)).toString("hex")],
  ["hex text, in the form of a dump", "00000000: 1f8b 0800  ....\n"],
  ["text that lists bytes in decimal", "[120, -100, 3, 0, 0, 0, 0, 1]"],
])("%s is named (%#)", (name, content) => {
  const bytes = Buffer.from(content);
  expect(verify(bytes)).toMatchObject({
    format: "unknown",
    problems: [{ code: "foreign-format", message: expect.stringContaining(`the input is ${name}`) }],
  });
  expect(verify(bytes, { format: "gzip" }).problems[0].message).toContain(`looks like ${name.replace(";", "")}`);
});

test.each(["word\n", "apple\nbanana\ncherry\ndamson\n", "2024\n"])("%j does not spell bytes", (content) => {
  expect(verify(utf8(content)).problems[0].message).not.toMatch(/base64|hex text/);
});

test("empty input", () => {
  expect(inspect(new Uint8Array(0)).problems).toMatchObject([{ code: "truncated", message: "the input is empty" }]);
});

test("a wrong format gets a hint", () => {
  expect(verify(gzipSync("abc"), { format: "zlib" }).problems[0].message).toMatch(/looks like gzip$/);
  expect(verify(deflateSync("abc"), { format: "deflate" }).problems[0].message).toMatch(/looks like zlib$/);
});
