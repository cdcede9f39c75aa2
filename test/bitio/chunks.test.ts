import {
  atOffset,
  BackwardReader,
  DecodeError,
  expGolomb,
  LsbReader,
  MsbReader,
  MsbWriter,
  readAll,
  readHuffmanWeights,
  subReader,
  writeAll,
} from "bitloom";
import { inflate, readGzipHeader } from "bitloom/deflate";
import { readZstdFrameHeader } from "bitloom/zstd";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fromHex, refusal } from "../support/bytes.js";
import { fields } from "./arbitraries.js";
import { byteStuffedStreams, forwardStreams } from "./model.js";

const NOTHING = new Uint8Array(0);

describe.each([...forwardStreams, ...byteStuffedStreams])("$name", ({ Reader, pack }) => {
  test("however the input is cut, the fields and their places are those of the whole", () => {
    const sizes = fc.array(fc.nat(9), { minLength: 1 }).map((list) => [...list, 1]);
    fc.assert(
      fc.property(fields, sizes, fc.constantFrom("throw", "flag"), (all, cuts, overflow) => {
        const bytes = pack(all);
        const whole = new Reader(bytes);
        const reader = new Reader(NOTHING, { overflow });
        const chunk = new Uint8Array(9);
        let at = 0;
        let turn = 0;
        const read = (width) => {
          for (;;) {
            try {
              const value = reader.readBits(width);
              if (!reader.overflowed) return value;
            } catch (error) {
              expect(error.code).toBe("truncated");
            }
            expect(at).toBeLessThan(bytes.length);
            const next = bytes.subarray(at, at + cuts[turn++ % cuts.length]);
            at += next.length;
            chunk.set(next);
            reader.append(chunk.subarray(0, next.length));
            chunk.fill(0xa5);
          }
        };
        for (const [value, width] of all) {
          expect([read(width), reader.bitPosition]).toEqual([value, whole.bitPosition + width]);
          whole.skip(width);
        }
        reader.append(bytes.subarray(at));
        expect([reader.bitOffset, reader.bitsLeft]).toEqual([whole.bitOffset, whole.bitsLeft]);
        expect(reader.align()).toBe(whole.align());
        reader.expectEnd();
      }),
    );
  });

  test("it goes back as far as the last append, and a sub-reader keeps its bits", () => {
    const reader = new Reader(
      pack([
        [0x12, 8],
        [0x34, 8],
        [0x56, 8],
      ]),
    );
    reader.skip(8);
    const part = subReader(reader, 8);
    reader.skip(3);
    reader.append(pack([[0x78, 8]]));
    expect(() => reader.seek(18)).toThrow("bitPosition must be an integer from 19");
    expect(() => reader.undo(18)).toThrow(RangeError);
    reader.seek(24);
    expect(reader.readBits(8)).toBe(0x78);
    expect(refusal(() => reader.readBit())).toMatchObject({ code: "truncated", bitOffset: 32 });
    reader.reset();
    reader.skip(5);
    expect([reader.bitPosition, reader.readBits(8)]).toEqual([24, 0x78]);
    reader.reset(pack([[0xabcdef, 24]]));
    expect([reader.bitPosition, reader.readBits(24), part.readBits(8)]).toEqual([0, 0xabcdef, 0x34]);
    expect(() => part.append(NOTHING)).toThrow("a reader with a fixed end cannot append");
  });

  test("memory stays bounded, and unread input is not copied again and again", () => {
    const reader = new Reader(NOTHING);
    const chunk = new Uint8Array(100).fill(0x55);
    for (let round = 0; round < 2000; round++) {
      reader.append(chunk);
      reader.skip(reader.bitsLeft - 3);
    }
    expect(reader.bitPosition).toBe(1_599_997);
    expect(reader.input.buffer.byteLength + reader.bytes.buffer.byteLength).toBeLessThan(5000);
    const memories = new Set();
    for (let round = 0; round < 2000; round++) {
      reader.append(chunk);
      expect(reader.bitsLeft).toBe(803 + round * 800);
      memories.add(reader.input.buffer).add(reader.bytes.buffer);
    }
    expect(memories.size).toBeLessThan(30);
  });
});

test("bulk reads and wide padding go on across chunks", () => {
  const values = Uint16Array.from({ length: 500 }, (_, index) => (index * index) % 1000);
  const writer = new MsbWriter();
  writer.writeBits(0, 11);
  writeAll(writer, expGolomb(), values);
  const padding = writer.align("ones", 96);
  const reader = new MsbReader(writer.finish().subarray(0, 100));
  reader.skip(11);
  expect(refusal(() => readAll(reader, expGolomb(), new Uint16Array(500))).code).toBe("truncated");
  reader.append(writer.finish().subarray(100));
  expect(readAll(reader, expGolomb(), new Uint16Array(500))).toEqual(values);
  expect(reader.align("ones", 96)).toBe(padding);
});

test.each([
  ["a gzip header", readGzipHeader, "1F 8B 08 08 00 00 00 00 00 03 61 00"],
  ["a zstd frame header", readZstdFrameHeader, "28 B5 2F FD 20 05"],
  ["Huffman weights", readHuffmanWeights, "84 43 20 10"],
])("%s is read after an append as it is from the whole", (_name, read, hex) => {
  const bytes = fromHex(`EE EE EE ${hex}`);
  const [whole, cut] = [new LsbReader(bytes), new LsbReader(bytes.subarray(0, 4))];
  for (const reader of [whole, cut]) reader.skip(24);
  cut.append(bytes.subarray(4, -1));
  const expected = refusal(() => read(subReader(new LsbReader(bytes.subarray(3)), bytes.length * 8 - 32)));
  expect(refusal(() => read(cut))).toMatchObject({ code: "truncated", bitOffset: expected.bitOffset + 24 });
  cut.append(bytes.subarray(-1));
  expect([read(cut), cut.bitPosition]).toEqual([read(whole), bytes.length * 8]);
});

test("append never writes into the caller's memory, and a stack refuses it", () => {
  const memory = fromHex("01 02 03");
  new LsbReader(memory.subarray(0, 1)).append(fromHex("FF"));
  expect(memory).toEqual(fromHex("01 02 03"));
  expect(() => new BackwardReader(memory).append(memory)).toThrow(TypeError);
  expect(() => new LsbReader(memory, { bitLength: 9 }).append(memory)).toThrow(TypeError);
});

test("atOffset counts an error from the start of the file, and keeps the rest of it", async () => {
  const cut = fromHex("01 05 00 FA FF 61 62");
  const alone = refusal(() => inflate(cut));
  const inside = refusal(() => atOffset(800, () => atOffset(16, () => inflate(cut))));
  expect(inside).toMatchObject({ code: alone.code, bitOffset: alone.bitOffset + 816 });
  expect(() => atOffset(8, () => inflate(cut))).toThrow(expect.objectContaining({ partialOutput: fromHex("61 62") }));
  const late = atOffset(8, () => Promise.reject(new DecodeError("truncated", "late", 1)));
  await expect(late).rejects.toMatchObject({ bitOffset: 9 });
  expect(atOffset(8, () => 5)).toBe(5);
});
