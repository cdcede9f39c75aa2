import {
  atomic,
  attempt,
  BitCounter,
  MsbReader,
  MsbWriter,
  mark,
  OverflowError,
  patchBits,
  subReader,
  toBitString,
  toHexString,
  writeRun,
} from "bitloom";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { concat, fromHex, refusal } from "../support/bytes.js";
import { field, fields } from "./arbitraries.js";
import { bitsOf, byteStuffedStreams, forwardStreams, streams, written } from "./model.js";

describe.each([...streams, ...byteStuffedStreams])("$name", ({ Writer, Reader, pack, readOrder }) => {
  test("any mix of writes, flushes, patches and truncation, in a small buffer or none", () => {
    const step = fc.tuple(fc.constantFrom("write", "write", "write", "flush", "patch", "truncate"), field, fc.nat());
    const steps = fc.array(step, { maxLength: 40, size: "max" });
    fc.assert(
      fc.property(steps, fc.option(fc.integer({ min: 1, max: 24 })), (all, size) => {
        const writer = new Writer(size ? { buffer: new Uint8Array(size) } : { initialCapacity: 1 });
        const flushed = [];
        let kept = [];
        let settled = 0;
        const fits = (next) => !size || pack(next).length - concat(flushed).length <= size;
        const tryChange = (next, change) => {
          if (!fits(next)) return expect(change).toThrow(OverflowError);
          change();
          kept = next;
        };
        for (const [action, [value, width], pick] of all) {
          const index = settled + (pick % (kept.length - settled + 1));
          const position = bitsOf(kept.slice(0, index));
          if (action === "write") {
            tryChange([...kept, [value, width]], () => writer.writeBits(value, width));
          } else if (action === "flush") {
            writer.flush((bytes) => flushed.push(bytes));
            settled = kept.length;
          } else if (action === "truncate") {
            tryChange(kept.slice(0, index), () => writer.truncate(position));
          } else if (index < kept.length) {
            const patch = [value % 2 ** kept[index][1], kept[index][1]];
            tryChange(kept.with(index, patch), () => patchBits(writer, position, ...patch));
          }
          expect(writer.bitPosition).toBe(bitsOf(kept));
        }
        expect(concat([...flushed, writer.finish()])).toEqual(pack(kept));
      }),
      { numRuns: 500 },
    );
  });

  test("a failing sink loses nothing, and what was flushed is out of reach", () => {
    const writer = written(Writer, [[0x12345, 20]]);
    const failing = () => {
      throw new Error("disk full");
    };
    expect(() => writer.flush(failing)).toThrow("disk full");
    expect(writer.finish()).toEqual(pack([[0x12345, 20]]));
    writer.flush((bytes) => expect(bytes).toEqual(pack([[0x12345, 20]]).slice(0, 2)));
    expect([writer.bytePosition, writer.wholeBytes.length]).toEqual([2, 0]);
    expect(() => writer.truncate(15)).toThrow("bitPosition must be an integer from 16 to 20, got 15");
    expect(() => patchBits(writer, 15, 0, 2)).toThrow(RangeError);
    expect(() => patchBits(writer, 18, 0, 3)).toThrow(RangeError);
  });

  test("a sink may write on, but not take back what it is given", () => {
    const writer = written(Writer, [[0x12, 8]]);
    expect(() => writer.flush(() => writer.reset())).toThrow("a sink must not flush or reset");
    expect(() => writer.flush(() => writer.flush(() => {}))).toThrow(TypeError);
    expect(() => writer.flush(() => writer.truncate(0))).toThrow(RangeError);
    writer.flush(() => writer.writeBits(0x34, 8));
    expect([writer.bitPosition, writer.finish()[0]]).toEqual([16, 0x34]);
    writer.reset();
    expect(writer.bitPosition).toBe(0);
  });

  test("a sink cannot patch what it is given, but can patch what follows", () => {
    const writer = written(Writer, [
      [0xfe, 8],
      [0, 3],
    ]);
    expect(() => writer.flush(() => patchBits(writer, 7, 1, 1))).toThrow(
      "at least 8, as the bits before that have been handed over, got 7",
    );
    patchBits(writer, 0, 0xff, 8);
    const parts = [];
    writer.flush((bytes) => {
      parts.push(bytes);
      patchBits(writer, 8, 5, 3);
    });
    expect(concat([...parts, writer.finish()])).toEqual(
      pack([
        [0xff, 8],
        [5, 3],
      ]),
    );
  });

  test("a wide field is written whole or not at all, under any budget", () => {
    for (const width of [25, 32, 49, 53]) {
      for (let budget = 0; budget < 80; budget++) {
        const writer = written(Writer, [[0, 7]]);
        const write = () => {
          expect(() => writer.writeBits(2 ** width, width)).toThrow(RangeError);
          expect(() => writer.writeBits(0.5, width)).toThrow(RangeError);
          try {
            writer.writeBits(1, width);
          } catch (error) {
            expect(error.bitsNeeded).toBe(width);
          }
        };
        attempt(writer, write, budget);
        expect(writer.bitPosition).toBe(budget < width ? 7 : 7 + width);
      }
    }
  });

  test.each(["throw", "flag"])("attempts nest, under overflow: %s", (overflow) => {
    const writer = new Writer({ overflow });
    const outcomes = [];
    const outer = () => {
      writer.writeBits(1, 4);
      outcomes.push(attempt(writer, () => writer.writeBits(2, 7), 6));
      outcomes.push(attempt(writer, () => writer.writeBits(3, 6), 6));
      outcomes.push(attempt(writer, () => writeRun(writer, 1, 3), 100));
      outcomes.push(attempt(writer, () => writer.writeBit(1) ?? false));
      outcomes.push(writer.bitsLeft);
    };
    expect(attempt(writer, outer, 12)).toBe(true);
    expect(outcomes).toEqual([false, true, false, false, 2]);
    expect([writer.overflowed, writer.bitsLeft]).toEqual([false, Infinity]);
    expect(writer.finish()).toEqual(
      pack([
        [1, 4],
        [3, 6],
      ]),
    );
  });

  test("a budget holds for fields of any size", () => {
    fc.assert(
      fc.property(fields, fc.integer({ min: -40, max: 40 }), (all, slack) => {
        const writer = written(Writer, [[1, 3]]);
        const budget = Math.max(0, bitsOf(all) + slack);
        const kept = attempt(writer, () => all.map((each) => writer.writeBits(...each)), budget);
        expect(kept).toBe(bitsOf(all) <= budget);
        expect(writer.finish()).toEqual(pack([[1, 3], ...(kept ? all : [])]));
      }),
    );
  });

  test("under the flag, a full writer ignores writes until it goes back", () => {
    const writer = written(Writer, [[5, 3]], { buffer: new Uint8Array(16), overflow: "flag" });
    writer.writeBytes(new Uint8Array(16));
    writer.writeBit(1);
    writer.writeArray(Uint8Array.of(1), 1);
    expect([writer.align(), attempt(writer, () => {}), writer.overflowed]).toEqual([0, false, true]);
    expect(writer.finish()).toEqual(pack([[5, 3]]));
    expect(() => writer.writeBits(2, 1)).toThrow(RangeError);
    writer.truncate(3);
    writer.writeBit(1);
    expect([writer.overflowed, writer.bitPosition]).toEqual([false, 4]);
  });

  test("under the flag, a reader gives 0 until it goes back", () => {
    const reader = new Reader(pack(Array(16).fill([0x7f, 7])), { overflow: "flag" });
    reader.skip(40);
    expect(reader.readBigBits(200)).toBe(0n);
    reader.skip(1);
    expect([reader.readBits(3), reader.peekBits(3), reader.readSigned(3), reader.align()]).toEqual([0, 0, 0, 0]);
    expect([...reader.readArray(Uint8Array.of(9), 1), ...reader.readBytes(Uint8Array.of(9))]).toEqual([0, 0]);
    expect([reader.overflowed, reader.bitPosition]).toEqual([true, 40]);
    reader.seek(40);
    expect([reader.overflowed, reader.readBits(3)]).toEqual([false, 7]);
  });

  test("a sub-reader sees its own bits alone", () => {
    const parts = [
      [0xffff, 40],
      [0x3ff, 10],
      [0x1234, 50],
    ];
    const reader = new Reader(pack(readOrder(parts)));
    reader.skip(40);
    const part = subReader(reader, 10);
    expect([reader.readBits(50), part.bitsLeft, part.readBits(10)]).toEqual([0x1234, 10, 0x3ff]);
    expect(refusal(() => part.readBit()).code).toBe("truncated");
    part.expectEnd();
    expect(() => part.seek(39)).toThrow(RangeError);
    part.reset();
    expect(part.readBits(10)).toBe(0x3ff);
    expect(refusal(() => subReader(reader, 9)).code).toBe("truncated");
  });
});

test("an overflow says what was needed and what was left", () => {
  const writer = written(MsbWriter, [[0, 5]], { buffer: new Uint8Array(2) });
  expect(() => writer.writeBits(0, 12)).toThrow(expect.objectContaining({ bitsNeeded: 12, bitsLeft: 11 }));
});

test("an attempt rolls back on any error, and cannot be escaped", () => {
  const writer = written(MsbWriter, [[0, 9]]);
  const escapes = [
    [() => writer.writeBits(2, 1), RangeError],
    [() => writer.truncate(8), RangeError],
    [() => writer.flush(() => {}), TypeError],
    [() => writer.reset(), TypeError],
    [async () => {}, TypeError],
  ];
  for (const [action, kind] of escapes) {
    expect(() => attempt(writer, () => writer.writeBit(1) ?? action())).toThrow(kind);
    expect(writer.bitPosition).toBe(9);
  }
  const counter = new BitCounter();
  expect([9, 8].map((width) => attempt(counter, () => counter.writeBits(0, width), 8))).toEqual([false, true]);
});

test.each(forwardStreams)("an atomic code on $name is whole or absent", ({ Writer, Reader }) => {
  const code = atomic({
    write: (writer, values) => values.map((value) => writer.writeBits(value, 5)),
    read: (reader) => [reader.readBits(5), reader.readBits(5)],
    bitLength: () => 10,
  });
  const strict = [new Writer({ buffer: new Uint8Array(1) }), new Reader(Uint8Array.of(1))];
  expect(() => code.write(strict[0], [1, 32])).toThrow(RangeError);
  expect(() => code.write(strict[0], [1, 2])).toThrow(OverflowError);
  expect(refusal(() => code.read(strict[1])).code).toBe("truncated");
  const overflow = "flag";
  const flagging = [new Writer({ buffer: new Uint8Array(1), overflow }), new Reader(Uint8Array.of(1), { overflow })];
  code.write(flagging[0], [1, 2]);
  code.read(flagging[1]);
  expect([...strict, ...flagging].map((stream) => stream.bitPosition)).toEqual([0, 0, 0, 0]);
  expect(flagging.map((stream) => stream.overflowed)).toEqual([true, true]);
});

test("a mark measures what follows it", () => {
  const writer = written(MsbWriter, [[1, 3]]);
  const start = mark(writer);
  writer.writeBits(0, 12);
  expect([start.bitPosition, start.bitsSince()]).toEqual([3, 12]);
  start.expectBits(12);
  start.expectBits(0, 12);
  expect(() => start.expectBits(11)).toThrow("from 11 to 11, got 12");
});

test("a writer and a reader show their state", () => {
  const writer = written(MsbWriter, [[0x55e, 11]], { buffer: new Uint8Array(4) });
  const { bitPosition, bytePosition, isAligned, partialByte, partialBitCount, wholeBytes, capacity, bitsLeft } = writer;
  expect([bitPosition, bytePosition, isAligned, partialByte, partialBitCount]).toEqual([11, 1, false, 0xc0, 3]);
  expect([wholeBytes, capacity, bitsLeft]).toEqual([fromHex("AB"), 4, 21]);
  expect([toBitString(writer), toHexString(writer), toHexString(wholeBytes)]).toEqual(["10101011110", "AB C0", "AB"]);
  const reader = new MsbReader(writer.finish());
  reader.skip(9);
  expect([reader.bytePosition, reader.isAligned, toBitString(reader)]).toEqual([1, false, "1000000"]);
});
