import * as native from "node:zlib";
import { LsbReader, LsbWriter, OverflowError } from "bitloom";
import {
  GzipDecoder,
  gunzip,
  readDeflateBlockHeader,
  readGzipHeader,
  readZlibHeader,
  writeDeflateBlockHeader,
  writeGzipHeader,
  writeZlibHeader,
} from "bitloom/deflate";
import { gzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { deflateOf } from "../../../support/plans.js";
import { concat, fromHex, refusal, toHex, utf8 } from "../../support/bytes.js";
import { inChunks, inOneCall } from "../../support/deflate.js";

const PLAIN_HEADER = "1F8B 08 00 00000000 00 FF";
const GZIP_BODY = "4B4C4A0600 C2412435 03000000";
const ABC = { deflate: "4B4C4A0600", zlib: "789C 4B4C4A0600 024D0127", gzip: PLAIN_HEADER + GZIP_BODY };
const FULL_HEADER = {
  name: "é.txt",
  comment: "hi",
  extra: fromHex("4142 0100 07"),
  modificationTime: 0xf1020304,
  extraFlags: 2,
  os: 3,
  text: true,
  headerCrc: true,
};

function written(write, header) {
  const writer = new LsbWriter();
  write(writer, header);
  return writer.finish();
}

/** The result in one call, once it is known to be the same byte by byte. */
function decode(format, hex, options) {
  const result = inOneCall(format, fromHex(hex), options);
  expect(inChunks(format, fromHex(hex), 1, options)).toEqual(result);
  return result;
}

describe("header codecs", () => {
  test.each([
    [{ last: true, type: "fixed" }, "03"],
    [{ last: false, type: "dynamic" }, "04"],
    [{ last: true, type: "stored", length: 0x1234 }, "01 34 12 CB ED"],
    [{ last: false, type: "stored", length: 0 }, "00 00 00 FF FF"],
  ])("block %o", (header, hex) => {
    expect(toHex(written(writeDeflateBlockHeader, header))).toBe(hex);
    expect(readDeflateBlockHeader(new LsbReader(fromHex(hex)))).toEqual(header);
  });

  test.each([0, 1, 2, 3, 4, 5, 6, 7])("a stored block that starts at bit %i has its LEN on a byte", (start) => {
    const writer = new LsbWriter();
    writer.writeBits(0, start);
    writeDeflateBlockHeader(writer, { last: false, type: "stored", length: 65535 });
    expect(toHex(writer.finish())).toBe(`${start > 5 ? "00 " : ""}00 FF FF 00 00`);
    const reader = new LsbReader(writer.finish());
    reader.skip(start);
    expect([readDeflateBlockHeader(reader).length, reader.bitsLeft]).toEqual([65535, 0]);
  });

  test.each([
    [{ windowBits: 15, level: 0 }, "78 01"],
    [{ windowBits: 15, level: 2 }, "78 9C"],
    [{ windowBits: 15, level: 3 }, "78 DA"],
    [{ windowBits: 8, level: 0 }, "08 1D"],
    [{ windowBits: 15, level: 2, dictionaryId: 0xf24d0127 }, "78 BB F2 4D 01 27"],
  ])("zlib %o", (header, hex) => {
    expect(toHex(written(writeZlibHeader, header))).toBe(hex);
    expect(readZlibHeader(new LsbReader(fromHex(hex)))).toEqual(header);
  });

  test("every header that zlib writes is written again with the same bytes", () => {
    for (let windowBits = 9; windowBits <= 15; windowBits++) {
      for (const level of [1, 2, 6, 9]) {
        for (const dictionary of [undefined, utf8("abc")]) {
          const stream = native.deflateSync("", { windowBits, level, dictionary });
          const again = written(writeZlibHeader, readZlibHeader(new LsbReader(stream)));
          expect(toHex(again)).toBe(toHex(stream.subarray(0, dictionary ? 6 : 2)));
        }
      }
    }
  });

  test("gzip with no fields", () => {
    expect(written(writeGzipHeader)).toEqual(fromHex(PLAIN_HEADER));
  });

  test("gzip with every field, whose CRC zlib accepts", () => {
    const bytes = written(writeGzipHeader, FULL_HEADER);
    expect(bytes.subarray(0, -2)).toEqual(fromHex("1F8B 08 1F 040302F1 02 03 0500 4142010007 E92E74787400 686900"));
    expect(String(native.gunzipSync(concat([bytes, fromHex(GZIP_BODY)])))).toBe("abc");
    expect(readGzipHeader(new LsbReader(bytes))).toEqual(FULL_HEADER);
  });

  test("gzip fields that are present but empty", () => {
    const header = { ...FULL_HEADER, name: "", comment: "", extra: new Uint8Array(0) };
    expect(readGzipHeader(new LsbReader(written(writeGzipHeader, header)))).toEqual(header);
  });

  test("fflate's gzip header", () => {
    const header = readGzipHeader(new LsbReader(gzipSync(utf8("a"), { filename: "a.txt", mtime: 86_400_000 })));
    expect(header).toMatchObject({ name: "a.txt", modificationTime: 86_400, os: 3 });
  });

  test("of a very long name, the first 2^20 characters are kept", () => {
    const name = new Uint8Array(2 ** 20 + 9).fill(97);
    const decoder = new GzipDecoder();
    decoder.push(concat([fromHex("1F8B 08 08 00000000 00 FF"), name, fromHex(`00${GZIP_BODY}`)]));
    expect([decoder.pull(), decoder.header.name.length]).toEqual([utf8("abc"), 2 ** 20]);
  });

  test.each([
    [readGzipHeader, writeGzipHeader, FULL_HEADER],
    [readZlibHeader, writeZlibHeader, { dictionaryId: 1 }],
    [readDeflateBlockHeader, writeDeflateBlockHeader, { last: true, type: "stored", length: 1 }],
  ])("%o and its writer work whole or not at all", (read, write, header) => {
    const bytes = written(write, header);
    for (let length = 0; length < bytes.length; length++) {
      const reader = new LsbReader(bytes.subarray(0, length));
      expect([refusal(() => read(reader)).code, reader.bitPosition]).toEqual(["truncated", 0]);
      const writer = new LsbWriter({ buffer: new Uint8Array(length) });
      expect(() => write(writer, header)).toThrow(OverflowError);
      expect(writer.bitPosition).toBe(0);
    }
  });

  test.each([
    [writeGzipHeader, { name: "a\0b" }, /name must be text without U\+0000/],
    [writeGzipHeader, { comment: "\ud800" }, /comment must be .* lone surrogate/],
    [writeGzipHeader, { extra: new Uint8Array(65536) }, /extra.length/],
    [writeGzipHeader, { modificationTime: Date.UTC(2020, 0) }, /modificationTime/],
    [writeZlibHeader, { windowBits: 16 }, /windowBits/],
    [writeDeflateBlockHeader, { last: true, type: "stored", length: 65536 }, /length/],
    [writeDeflateBlockHeader, { last: true, type: "huffman" }, /type/],
  ])("mistake %#", (write, header, message) => {
    expect(() => written(write, header)).toThrow(RangeError);
    expect(() => written(write, header)).toThrow(message);
  });
});

test.each([
  ["zlib", "799C", "bad-method", 0],
  ["zlib", "881C", "value-out-of-range", 4],
  ["zlib", "789D", "bad-header-check", 8],
  ["zlib", "789C 4B4C4A0600 024D0128", "checksum-mismatch", 56],
  ["gzip", "50", "bad-magic", 0],
  ["gzip", "1F9D", "bad-magic", 8],
  ["gzip", "1F8B 07", "bad-method", 16],
  ["gzip", "1F8B 08 20", "reserved-bits", 29],
  ["gzip", "1F8B 08 02 00000000 00 FF 0000", "checksum-mismatch", 80],
  ["gzip", `${PLAIN_HEADER} 4B4C4A0600 C2412436 03000000`, "checksum-mismatch", 120],
  ["gzip", `${PLAIN_HEADER} 4B4C4A0600 C2412435 FFFFFFFF`, "length-mismatch", 152],
  ["gzip", `${ABC.gzip} 1F`, "truncated", 192],
  ["gzip", `${ABC.gzip} 1F8B`, "truncated", 200],
  ["gzip", `${ABC.gzip} 1F00`, "trailing-data", 184],
  ["gzip", `${ABC.gzip} 00 ${ABC.gzip}`, "trailing-data", 192],
  ["gzip", "", "truncated", 0],
])("%s %s is refused as %s", (format, hex, code, bitOffset) => {
  expect(decode(format, hex).error).toMatchObject({ code, bitOffset });
});

test("verifyChecksum: false passes wrong checksums, but not a wrong length or a missing trailer", () => {
  const options = { verifyChecksum: false };
  const output = utf8("abc");
  expect(decode("zlib", "789C 4B4C4A0600 00000000", options)).toEqual({ output });
  expect(decode("gzip", "1F8B 08 02 00000000 00 FF 0000 4B4C4A0600 00000000 03000000", options)).toEqual({ output });
  expect(decode("gzip", `${PLAIN_HEADER} 4B4C4A0600 C2412435 04000000`, options).error.code).toBe("length-mismatch");
  expect(decode("zlib", "789C 4B4C4A0600", options).error.code).toBe("truncated");
});

test.each(Object.entries(ABC))(
  "after a %s stream zeros pass, and other bytes only with allowTrailing",
  (format, hex) => {
    const output = utf8("abc");
    expect(decode(format, `${hex} 000000`)).toEqual({ output });
    const bitOffset = fromHex(hex).length * 8 + 16;
    expect(decode(format, `${hex} 000007`)).toMatchObject({ output, error: { code: "trailing-data", bitOffset } });
    for (const rest of ["000007", "1F", "1F00"])
      expect(decode(format, hex + rest, { allowTrailing: true })).toEqual({ output });
  },
);

describe("gzip members", () => {
  const member = (name) => concat([written(writeGzipHeader, { name }), fromHex(GZIP_BODY)]);

  test("are joined, empty ones too, and each header is reported", () => {
    const names = [];
    const file = concat([member("one"), native.gzipSync(""), member("two")]);
    expect(gunzip(file, { onHeader: (header) => names.push(header.name) })).toEqual(utf8("abcabc"));
    expect(names).toEqual(["one", undefined, "two"]);
  });

  test("each piece belongs to the decoder's current header", () => {
    const decoder = new GzipDecoder();
    expect(decoder.header).toBeUndefined();
    decoder.push(concat([member("one"), member("two")]));
    expect(Array.from(decoder, () => decoder.header.name)).toEqual(["one", "two"]);
  });

  test("onHeader may decompress something else, or throw", () => {
    const file = concat([member("one"), member("two")]);
    expect(gunzip(file, { onHeader: () => gunzip(native.gzipSync("something else")) })).toEqual(utf8("abcabc"));
    expect(() => gunzip(file, { onHeader: () => JSON.parse("") })).toThrow(SyntaxError);
    expect(() => gunzip(file, { onHeader: 1 })).toThrow(/onHeader must be a function/);
  });

  test.each([undefined, null, 0])("onHeader throwing %s does not pass for the end of the stream", (thrown) => {
    const onHeader = () => {
      throw thrown;
    };
    expect(() => gunzip(member("one"), { onHeader })).toThrow(`onHeader threw ${thrown}`);
    const decoder = new GzipDecoder({ onHeader });
    decoder.push(member("one"));
    expect(() => decoder.pull()).toThrow(`onHeader threw ${thrown}`);
  });

  test("a match cannot reach into the member before", () => {
    const second = toHex(deflateOf({ tokens: [[3, 3]] }));
    const { error } = decode("gzip", `${ABC.gzip}${PLAIN_HEADER}${second} C2412435 03000000 ${"00".repeat(20)}`);
    expect(error.code).toBe("distance-too-far");
  });

  test("the output limit is for all of them together", () => {
    expect(decode("gzip", ABC.gzip + ABC.gzip, { maxOutputLength: 5 }).error.code).toBe("output-limit");
  });
});
