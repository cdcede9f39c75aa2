import { LsbReader, LsbWriter, MsbReader, MsbWriter, OverflowError } from "bitloom";
import {
  readZstdBlockHeader,
  readZstdFrameHeader,
  readZstdLiteralsHeader,
  readZstdSequencesHeader,
  writeZstdBlockHeader,
  writeZstdFrameHeader,
  writeZstdLiteralsHeader,
  writeZstdSequencesHeader,
} from "bitloom/zstd";
import { describe, expect, test } from "vitest";
import { fromHex, refusal, toHex } from "../../support/bytes.js";

const MAGIC = "28 B5 2F FD";
const plain = { hasChecksum: false };
const modes = { literalsLengthsMode: "rle", offsetsMode: "compressed", matchLengthsMode: "repeat" };

const kinds = {
  Frame: {
    read: readZstdFrameHeader,
    write: writeZstdFrameHeader,
    valid: [
      [`${MAGIC} 24 03`, { hasChecksum: true, contentSize: 3 }],
      [`${MAGIC} 20 FF`, { ...plain, contentSize: 255 }],
      [`${MAGIC} 60 00 00`, { ...plain, contentSize: 256 }],
      [`${MAGIC} 60 FF FF`, { ...plain, contentSize: 65791 }],
      [`${MAGIC} A0 00 01 01 00`, { ...plain, contentSize: 65792 }],
      [`${MAGIC} E0 00 00 00 00 01 00 00 00`, { ...plain, contentSize: 2 ** 32 }],
      [`${MAGIC} E0 FF FF FF FF FF FF 1F 00`, { ...plain, contentSize: 2 ** 53 - 1 }],
      [`${MAGIC} 80 00 05 00 00 00`, { ...plain, windowSize: 1024, contentSize: 5 }],
      [`${MAGIC} 01 0B FF`, { ...plain, windowSize: 2816, dictionaryId: 255 }],
      [`${MAGIC} 02 88 00 01`, { ...plain, windowSize: 2 ** 27, dictionaryId: 256 }],
      [`${MAGIC} 03 FF FF FF FF FF`, { ...plain, windowSize: 15 * 2 ** 38, dictionaryId: 2 ** 32 - 1 }],
      ["5F 2A 4D 18 FE FF FF FF", { skippable: true, variant: 15, size: 2 ** 32 - 2 }],
    ],
    invalid: [
      ["27 B5 2F FD 00 00", "bad-magic", 0],
      [`${MAGIC} 08 00`, "reserved-bits", 35],
      [`${MAGIC} E0 00 00 00 00 00 00 20 00`, "value-out-of-range", 40],
    ],
    mistakes: [{}, { windowSize: 2 ** 42 }, { contentSize: -1 }, { skippable: true, variant: 16, size: 0 }],
  },
  Block: {
    read: readZstdBlockHeader,
    write: writeZstdBlockHeader,
    valid: [
      ["01 00 00", { last: true, type: "raw", size: 0 }],
      ["02 00 10", { last: false, type: "rle", size: 131072 }],
      ["45 00 00", { last: true, type: "compressed", size: 8 }],
    ],
    invalid: [
      ["06 00 00", "bad-block-type", 1],
      ["08 00 10", "block-too-large", 3],
    ],
    mistakes: [{ last: true, type: "raw", size: 131073 }, { last: true, type: "stored", size: 0 }, { type: "raw" }],
  },
  Literals: {
    read: readZstdLiteralsHeader,
    write: writeZstdLiteralsHeader,
    valid: [
      ["F8", { type: "raw", regeneratedSize: 31, headerSize: 1 }],
      ["05 02", { type: "rle", regeneratedSize: 32, headerSize: 2 }],
      ["1C 00 00", { type: "raw", regeneratedSize: 1, headerSize: 3 }],
      ["0C 00 20", { type: "raw", regeneratedSize: 131072, headerSize: 3 }],
      ["22 C0 00", { type: "compressed", regeneratedSize: 2, compressedSize: 3, streams: 1, headerSize: 3 }],
      ["F7 FF FF", { type: "treeless", regeneratedSize: 1023, compressedSize: 1023, streams: 4, headerSize: 3 }],
      ["0A 40 04 00", { type: "compressed", regeneratedSize: 1024, compressedSize: 1, streams: 4, headerSize: 4 }],
      [
        "0E 00 20 00 80",
        { type: "compressed", regeneratedSize: 2 ** 17, compressedSize: 2 ** 17, streams: 4, headerSize: 5 },
      ],
    ],
    invalid: [
      ["1C 00 20", "block-too-large", 4],
      ["56 00 04", "too-few-literals", 4],
    ],
    mistakes: [
      { type: "raw", regeneratedSize: 32, headerSize: 1 },
      { type: "raw", regeneratedSize: 1, streams: 1 },
      { type: "compressed", regeneratedSize: 10 },
      { type: "compressed", regeneratedSize: 5, compressedSize: 12 },
      { type: "treeless", regeneratedSize: 1024, compressedSize: 9, streams: 1 },
    ],
  },
  Sequences: {
    read: readZstdSequencesHeader,
    write: writeZstdSequencesHeader,
    valid: [
      ["00", { sequenceCount: 0 }],
      ["7F 6C", { sequenceCount: 127, ...modes }],
      ["80 80 6C", { sequenceCount: 128, ...modes }],
      ["FE FF 6C", { sequenceCount: 0x7eff, ...modes }],
      ["FF 00 00 6C", { sequenceCount: 0x7f00, ...modes }],
      ["FF FF FF 6C", { sequenceCount: 98047, ...modes }],
    ],
    invalid: [["01 02", "reserved-bits", 8]],
    mistakes: [{ sequenceCount: 98048 }, { sequenceCount: 1, offsetsMode: "fse" }],
  },
};

describe.each(Object.entries(kinds))("the %s header", (_kind, { read, write, valid, invalid, mistakes }) => {
  test.each(valid)("%s is written and read, at any bit offset", (hex, header) => {
    const writer = new LsbWriter();
    write(writer, header);
    expect(toHex(writer.finish())).toBe(hex);
    writer.writeBits(5, 3);
    write(writer, header);
    const reader = new LsbReader(writer.finish());
    expect(read(reader)).toStrictEqual(header);
    reader.skip(3);
    expect(read(reader)).toStrictEqual(header);
    expect(reader.bitPosition).toBe(writer.bitPosition);
  });

  test.each(valid)("%s is handled whole or not at all", (hex, header) => {
    const bytes = fromHex(hex);
    for (let bitLength = 0; bitLength < bytes.length * 8; bitLength++) {
      const reader = new LsbReader(bytes, { bitLength });
      expect(refusal(() => read(reader)).code).toBe("truncated");
      expect(reader.bitPosition).toBe(0);
    }
    const writer = new LsbWriter({ buffer: new Uint8Array(bytes.length - 1) });
    expect(() => write(writer, header)).toThrow(OverflowError);
    expect(writer.bitPosition).toBe(0);
  });

  test.each(invalid)("%s is refused as %s", (hex, code, bitOffset) => {
    expect(refusal(() => read(new LsbReader(fromHex(hex))))).toMatchObject({ code, bitOffset });
  });

  test("a caller's mistake is named", () => {
    for (const header of [...mistakes, undefined]) expect(() => write(new LsbWriter(), header)).toThrow(/ must /);
    expect(() => write(new MsbWriter(), valid[0][1])).toThrow(/writer must be an LsbWriter/);
    expect(() => read(new MsbReader(fromHex(valid[0][0])))).toThrow(/reader must be an LsbReader/);
  });
});

test("writers choose the shortest form, and round a window up", () => {
  const writer = new LsbWriter();
  writeZstdFrameHeader(writer, { windowSize: 1025 });
  writeZstdLiteralsHeader(writer, { type: "raw", regeneratedSize: 4095 });
  writeZstdLiteralsHeader(writer, { type: "treeless", regeneratedSize: 6, compressedSize: 1024 });
  writeZstdSequencesHeader(writer, { sequenceCount: 1 });
  expect(toHex(writer.finish())).toBe(`${MAGIC} 00 01 F4 FF 6B 00 00 10 01 00`);
});
