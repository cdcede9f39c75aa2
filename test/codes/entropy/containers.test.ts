import { readFileSync } from "node:fs";
import { entropy, fseDecompress, histogram, huffmanCompress, LsbWriter, leb128, rangeCompress } from "bitloom";
import { checkCodecLaws } from "bitloom/testing";
import { describe, expect, it } from "vitest";
import { murmurHash3 } from "../../../src/codes/entropy/container/checksum.js";
import { containers } from "../../../support/entropy-containers.js";
import { concat, fromHex, refusal, sameBytes, sha256, toHex, utf8 } from "../../support/bytes.js";
import { skewed } from "../../support/entropy.js";

const pinned = JSON.parse(readFileSync("fixtures/entropy/expected.json", "utf8"));
const bytesOf = (...parameters) => new Uint8Array(skewed(...parameters));
const noise = bytesOf(1, 1200000, 256, 0);
const text = bytesOf(2, 1200000, 90, 2);

/** A container with a good checksum. A number is written as LEB128. */
function sealed(firstByte, ...parts) {
  const writer = new LsbWriter();
  writer.writeBits(firstByte, 8);
  for (const part of parts) {
    if (typeof part === "number") leb128.write(writer, part);
    else writer.writeBytes(fromHex(part));
  }
  writer.writeBits(murmurHash3(writer.finish()), 32);
  return writer.finish();
}

it.each([
  ["", 0],
  ["a", 0x3c2569b2],
  ["abc", 0xb3dd93fa],
  ["test", 0xba6bd213],
  ["The quick brown fox jumps over the lazy dog", 0x2e4ff723],
])("the checksum of %j is MurmurHash3's", (message, hash) => expect(murmurHash3(utf8(message))).toBe(hash));

describe.each(containers)("$name container", ({ name, compress, decompress }) => {
  const first = 0x11 + ["huffman", "fse", "rans", "range"].indexOf(name.split("-")[0]);
  const roundTrip = (data) => {
    const compressed = compress(data);
    expect(sameBytes(decompress(compressed, { maxOutputLength: data.length }), data)).toBe(true);
    expect(compressed.buffer.byteLength).toBe(compressed.length);
    return compressed;
  };

  it("keeps the laws of a checksummed codec", () => {
    checkCodecLaws({ compress, decompress }, { checksummed: true, runs: 12 });
  });

  it.each(Object.keys(pinned))("opens the pinned %s file", (sample) => {
    const output = decompress(readFileSync(`fixtures/entropy/${sample}.${name}`));
    expect({ length: output.length, sha256: sha256(output) }).toEqual(pinned[sample]);
  });

  it("has the documented framing", () => {
    expect(toHex(roundTrip(new Uint8Array(0)))).toBe(toHex(sealed(first, "01")));
    expect(toHex(roundTrip(utf8("abc")))).toBe(toHex(sealed(first, "19 61 62 63")));
    expect(toHex(roundTrip(new Uint8Array(3000000).fill(7)))).toBe(toHex(sealed(first, 3000000 * 8 + 3, "07")));
  });

  it.each([
    [1, 6],
    [15, 6],
    [2047, 7],
    [100000, 8],
    [1200000, 9],
  ])("grows %i random bytes by %i", (length, growth) => {
    expect(roundTrip(noise.subarray(0, length)).length).toBe(length + growth);
  });

  it.each([4095, 4096, 16385, 131073, 1048577])("comes near the entropy of %i bytes", (length) => {
    const data = text.subarray(0, length);
    const excess = { huffman: 1.02, "range-adaptive": 1.01 }[name] ?? 1.002;
    expect(roundTrip(data).length).toBeLessThan(((entropy(histogram(data)) * length) / 8) * excess + 130);
  });

  it("follows data that changes", () => {
    const parts = [text, noise, new Uint8Array(65536), text.map((byte) => ~byte)].map((part) =>
      part.subarray(0, 65536),
    );
    const apart = parts.reduce((sum, part) => sum + compress(part).length, 0);
    expect(roundTrip(concat(parts)).length).toBeLessThan(apart * (name === "range-adaptive" ? 1.15 : 1));
  });

  it("notices every flipped bit", () => {
    const compressed = compress(text.subarray(0, 300));
    for (let bit = 0; bit < compressed.length * 8; bit++) {
      refusal(() => decompress(compressed.map((byte, at) => (at === bit >> 3 ? byte ^ (1 << (bit & 7)) : byte))));
    }
  });

  it("meets a huge run with the limit, before any allocation", () => {
    const run = (length) => sealed(first, length * 8 + 3, "00");
    expect(refusal(() => decompress(run(2 ** 30 + 1)))).toMatchObject({ code: "output-limit", bitOffset: 8 });
    expect(refusal(() => decompress(run(101), { maxOutputLength: 100 })).code).toBe("output-limit");
    expect(refusal(() => decompress(run(2 ** 49), { maxOutputLength: Infinity })).code).toBe("output-limit");
  });

  it.each([
    ["a later version", sealed(first + 16, "01"), "unsupported", 4],
    ["no coder", sealed(0x10, "01"), "bad-magic", 0],
    ["a short block before the last", sealed(first, 4095 * 8 + 2, "00", "01"), "bad-block-length", 8],
    ["a coded block over 1 MiB", sealed(first, (2 ** 20 + 1) * 8 + 5, 0), "bad-block-length", 8],
    ["a body past the end", sealed(first, 9 * 8 + 5, 2 ** 40), "truncated", 64],
    ["an empty body in a second block", sealed(first, 4096 * 8 + 2, "00", 9 * 8 + 5, 0), "truncated", 56],
    ["a wrong checksum", Uint8Array.of(first, 1, 0, 0, 0, 0), "checksum-mismatch", 16],
    ["bytes after its padding", concat([sealed(first, "01"), fromHex("00 01")]), "trailing-data", 56],
  ])("refuses %s", (_what, input, code, bitOffset) => {
    expect(refusal(() => decompress(input))).toMatchObject({ code, bitOffset });
  });

  it("takes the options of every decompressor", () => {
    const compressed = compress(utf8("abc"));
    expect(decompress(concat([compressed, new Uint8Array(9)]))).toEqual(utf8("abc"));
    expect(decompress(concat([compressed, utf8("x")]), { allowTrailing: true })).toEqual(utf8("abc"));
    expect(decompress(compressed.fill(0, -4), { verifyChecksum: false })).toEqual(utf8("abc"));
    expect(() => decompress(compressed, { maxOutputLength: -1 })).toThrow(RangeError);
    expect(() => decompress(compressed, 100)).toThrow(TypeError);
    expect(() => compress("abc")).toThrow(TypeError);
  });
});

it("names the function for another coder's container", () => {
  expect(refusal(() => fseDecompress(huffmanCompress(utf8("abc")))).message).toContain("use huffmanDecompress");
});

it("keeps adaptive blocks for the range coder", () => {
  expect(refusal(() => fseDecompress(sealed(0x12, 7, 0))).code).toBe("reserved-bits");
  expect(() => rangeCompress(noise, { model: "best" })).toThrow(RangeError);
});
