import { MsbReader, MsbWriter, OverflowError, StuffedReader, StuffedWriter } from "bitloom";
import { PacketHeaderReader, PacketHeaderWriter, readPacket, TagTreeWriter, writePacket } from "bitloom/jpeg2000";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { seededRandom } from "../../../support/random.js";
import { fromHex, refusal, toHex } from "../../support/bytes.js";

const grid = (columns, rows, modes = {}) => ({ bands: [{ columns, rows }], ...modes });
const ONE = grid(1, 1);
const block = (zeroBitPlanes, passes, lengths, rest = {}) => ({
  band: 0,
  x: 0,
  y: 0,
  ...(zeroBitPlanes === undefined ? {} : { zeroBitPlanes }),
  passes,
  lengths,
  ...rest,
});
const of = (...contributions) => ({ contributions });

function writeAll(layout, headers, options) {
  const precinct = new PacketHeaderWriter(layout, options);
  return headers.map((header) => {
    const writer = new StuffedWriter();
    precinct.write(writer, header);
    return toHex(writer.finish());
  });
}

function readAll(layout, packets) {
  const precinct = new PacketHeaderReader(layout);
  return packets.map((hex) => {
    const reader = new StuffedReader(fromHex(hex));
    const header = precinct.read(reader);
    reader.expectEnd();
    return header;
  });
}

/** Bits in groups, as stuffed and padded bytes. */
function fromBits(bits) {
  const writer = new StuffedWriter();
  for (const bit of bits.replaceAll(" ", "")) writer.writeBit(Number(bit));
  return toHex(writer.finish());
}

describe("known answers", () => {
  const LONG_EMPTY = { contributions: [], zeroLength: false };
  const MIXED_BANDS = {
    bands: [
      [0, 3],
      [1, 1],
      [2, 0],
    ].map(([columns, rows]) => ({ columns, rows })),
  };
  test.each([
    ["a header that would end in FF", ONE, [of(block(6, 1, [255]))], ["C0 BE FF 00"]],
    ["a stuffed bit inside a field", ONE, [of(block(0, 22, [5]))], ["FF 00 28"]],
    ["a long empty packet first", ONE, [LONG_EMPTY, of(block(3, 1, [5]))], ["80", "C4 A0"]],
    ["a short empty packet first", ONE, [of(), of(block(3, 1, [5]))], ["00", "A2 50"]],
    ["two code-blocks", grid(2, 1), [of(block(3, 1, [1]), block(5, 1, [2], { x: 1 }))], ["E3 0C 88"]],
    ["empty bands around a full one", MIXED_BANDS, [of(block(0, 22, [5], { band: 1 }))], ["FF 00 28"]],
    ["no code-block at all", grid(0, 0), [of(), LONG_EMPTY], ["00", "80"]],
    [
      "an Lblock that is larger than needed, and stays so",
      ONE,
      [of(block(0, 1, [1], { lblockIncrement: 2 })), LONG_EMPTY, of(block(undefined, 2, [3]))],
      ["1 1 1 0 110 00001", "1 0", "1 1 10 0 000011"].map(fromBits),
    ],
    [
      "a length for each terminated pass",
      grid(1, 1, { terminateEachPass: true, bypass: true }),
      [of(block(0, 3, [1, 9, 0]))],
      [fromBits("1 1 1 1100 10 0001 1001 0000")],
    ],
    [
      "bypass segments that straddle packets",
      grid(1, 1, { bypass: true }),
      [of(block(0, 8, [1])), of(block(undefined, 3, [2, 3])), of(block(undefined, 5, [4, 5, 6, 7]))],
      ["1 1 1 1111 00010 0 000001", "1 1 1100 0 0010 011", "1 1 1110 0 100 101 0110 111"].map(fromBits),
    ],
    ["padding that is not zero", ONE, [{ ...of(), padding: 0x2a }], ["2A"]],
    ["padding that runs into a stuffed byte", ONE, [{ ...of(block(5, 1, [255])), padding: 0xaa }], ["C1 7D FF 2A"]],
  ])("%s", (_, layout, headers, packets) => {
    expect(writeAll(layout, headers)).toEqual(packets);
    const read = readAll(layout, packets);
    expect(read).toMatchObject(headers);
    expect(writeAll(layout, read)).toEqual(packets);
  });

  test("every pass count has its codeword of table B.4", () => {
    const field = (value, width) => value.toString(2).padStart(width, "0");
    for (let passes = 1; passes <= 164; passes++) {
      let codeword = `111111111${field(passes - 37, 7)}`;
      if (passes <= 36) codeword = `1111${field(passes - 6, 5)}`;
      if (passes <= 5) codeword = ["0", "10", "1100", "1101", "1110"][passes - 1];
      const packet = fromBits(`1 1 1 ${codeword} 0 ${field(1, 3 + Math.floor(Math.log2(passes)))}`);
      expect(writeAll(ONE, [of(block(0, passes, [1]))])).toEqual([packet]);
      expect(readAll(ONE, [packet])[0].contributions[0].passes).toBe(passes);
    }
  });
});

describe("tag-tree values that a header reveals only in part", () => {
  const PAIR = grid(2, 1);
  const first = of(block(5, 1, [1]));
  const second = of(block(2, 1, [1], { x: 1 }));
  const packet = fromBits("1 11 001 0001 0 0 001 0");

  test("are recorded, so that the header alone gives its bytes again", () => {
    expect(writeAll(PAIR, [first], { zeroBitPlanes: [[5, 2]] })).toEqual([packet]);
    const [header] = readAll(PAIR, [packet]);
    expect(header.hints).toEqual([{ band: 0, tree: "zeroBitPlanes", level: 1, x: 0, y: 0, value: 2 }]);
    expect(writeAll(PAIR, [header, second])).toEqual(writeAll(PAIR, [first, second], { zeroBitPlanes: [[5, 2]] }));
  });

  test("must be known ahead, or the later header is refused", () => {
    expect(() => writeAll(PAIR, [first, second])).toThrow("the zeroBitPlanes option");
  });

  test("may be below all of their code-blocks", () => {
    const lazy = [fromBits("1 1 0 0")];
    expect(readAll(PAIR, lazy)[0].hints).toEqual([{ band: 0, tree: "inclusion", level: 1, x: 0, y: 0, value: 0 }]);
    expect(writeAll(PAIR, readAll(PAIR, lazy))).toEqual(lazy);
  });
});

test("the walk that skips unknown nodes writes what a visit to every code-block does", () => {
  const side = fc.integer({ min: 1, max: 19 });
  fc.assert(
    fc.property(side, side, fc.integer({ min: 1, max: 40 }), fc.integer(), (columns, rows, rarity, seed) => {
      const random = seededRandom(seed);
      const firstLayers = Array.from({ length: columns * rows }, () => random(rarity));
      const planes = firstLayers.map(() => random(6));
      const [inclusion, zeros] = [firstLayers, planes].map((values) => new TagTreeWriter(columns, rows, values));
      const headers = [];
      const packets = [0, 1, 2, 3].map((layer) => {
        const writer = new StuffedWriter();
        const contributions = [];
        writer.writeBit(1);
        for (const [index, firstLayer] of firstLayers.entries()) {
          const [x, y, isNew] = [index % columns, Math.floor(index / columns), firstLayer === layer];
          const isIncluded = isNew || (firstLayer < layer && random(2) === 0);
          if (firstLayer < layer) writer.writeBit(isIncluded ? 1 : 0);
          else inclusion.write(writer, x, y, layer + 1);
          if (isNew) zeros.write(writer, x, y);
          if (!isIncluded) continue;
          contributions.push(block(isNew ? planes[index] : undefined, 1, [random(8)], { x, y }));
          writer.writeBits(contributions.at(-1).lengths[0], 5);
        }
        headers.push({ contributions, zeroLength: false });
        return toHex(writer.finish());
      });
      const layout = grid(columns, rows);
      expect(writeAll(layout, headers, { zeroBitPlanes: [planes] })).toEqual(packets);
      const read = readAll(layout, packets);
      expect(read).toMatchObject(headers);
      expect(writeAll(layout, read)).toEqual(packets);
    }),
    { numRuns: 60 },
  );
});

test("a precinct of four billion code-blocks costs only its bits", () => {
  const layout = grid(65536, 65536);
  const headers = [of(block(1, 1, [1], { x: 65535, y: 40000 })), of(block(undefined, 1, [2], { x: 65535, y: 40000 }))];
  expect(readAll(layout, writeAll(layout, headers))).toMatchObject(headers);
});

describe("bad input", () => {
  test.each([
    ["C0", "truncated", 8],
    ["", "truncated", 0],
    ["C0 BE FF", "truncated", 25],
    ["FF 80 28", "bad-stuffing", 8],
    [`C0${"00".repeat(40)}`, "value-out-of-range", 2],
    ["EF FF 7F FF 7F FF 7F", "value-out-of-range", 4],
  ])("%s is refused as %s", (hex, code, bitOffset) => {
    const headers = new PacketHeaderReader(ONE);
    const reader = new StuffedReader(fromHex(hex));
    expect(refusal(() => headers.read(reader))).toMatchObject({ code, bitOffset });
    expect([reader.bitPosition, headers.layer]).toEqual([0, 0]);
    expect(headers.read(new StuffedReader(fromHex("FF 00 28")))).toMatchObject(of(block(0, 22, [5])));
  });

  test("a reader that only flags its overflow ends too", () => {
    const headers = new PacketHeaderReader(grid(9, 9));
    const reader = new StuffedReader(fromHex("FC"), { overflow: "flag" });
    expect(headers.read(reader).contributions).toEqual([]);
    expect([reader.overflowed, reader.bitPosition, headers.layer]).toEqual([true, 0, 0]);
  });
});

describe("a header that cannot be written leaves no trace", () => {
  const good = of(block(3, 1, [1]), block(5, 1, [2], { x: 1 }));
  const hint = { band: 0, tree: "inclusion", level: 0, x: 0, y: 0, value: 0 };
  test.each([
    [of(block(0, 0, [1])), "passes must be an integer from 1 to 164, got 0"],
    [of(block(0, 165, [1])), "passes must be"],
    [of(block(undefined, 1, [1])), "zeroBitPlanes must be"],
    [of(block(0, 1, [1, 2])), "lengths.length must be"],
    [of(block(0, 1, [2 ** 32])), "at most 32 bits"],
    [of(block(0, 1, [255], { lblockIncrement: 4 })), "lblockIncrement must be an integer from 5 to 29"],
    [of(block(0, 1, [1], { x: 2 })), "x must be"],
    [of(block(0, 1, [1], { band: 1 })), "band must be"],
    [of(...good.contributions.toReversed()), "must come after"],
    [{ ...good, zeroLength: true }, "zeroLength must be"],
    [{ ...good, padding: 4 }, "padding must be"],
    [{ ...of(), hints: [hint] }, "has no contribution"],
    [{}, "contributions must be an array"],
  ])("%j", (header, message) => {
    const headers = new PacketHeaderWriter(grid(2, 1));
    const writer = new StuffedWriter();
    expect(() => headers.write(writer, header)).toThrow(message);
    headers.write(writer, good);
    expect(toHex(writer.finish())).toBe("E3 0C 88");
  });

  test.each(["throw", "flag"])("nor one that overflows, in mode %s", (overflow) => {
    const headers = new PacketHeaderWriter(grid(2, 1));
    const small = new StuffedWriter({ buffer: new Uint8Array(2), overflow });
    if (overflow === "throw") expect(() => headers.write(small, good)).toThrow(OverflowError);
    else headers.write(small, good);
    expect([small.bitPosition, small.overflowed, headers.layer]).toEqual([0, overflow === "flag", 0]);
    const writer = new StuffedWriter();
    headers.write(writer, good);
    expect(toHex(writer.finish())).toBe("E3 0C 88");
  });
});

describe("whole packets", () => {
  const packets = [
    { sop: 0, header: of(), eph: true, body: fromHex("") },
    { sop: 513, header: of(block(3, 1, [5])), eph: true, body: fromHex("01 02 03 04 05") },
    { header: of(), eph: false, body: fromHex("") },
  ];
  const STORED = "FF 91 00 04 00 00 00 FF 92 FF 91 00 04 02 01 A2 50 FF 92 01 02 03 04 05 00";

  test("have SOP and EPH, also when empty", () => {
    const [writer, headers] = [new MsbWriter(), new PacketHeaderWriter(ONE)];
    for (const packet of packets) writePacket(writer, headers, packet);
    expect(toHex(writer.finish())).toBe(STORED);
    const [reader, mirror] = [new MsbReader(fromHex(STORED)), new PacketHeaderReader(ONE)];
    expect(packets.map(({ eph }) => readPacket(reader, mirror, { eph }))).toMatchObject(packets);
    reader.expectEnd();
  });

  test("can be read again when the rest arrives", () => {
    const headers = new PacketHeaderReader(ONE);
    readPacket(new MsbReader(fromHex(STORED)), headers, { eph: true });
    const second = fromHex(STORED).subarray(9, 24);
    for (let length = 0; length < second.length; length++) {
      const reader = new MsbReader(second.subarray(0, length));
      expect(refusal(() => readPacket(reader, headers, { eph: true })).code).toBe("truncated");
      const flagging = new MsbReader(second.subarray(0, length), { overflow: "flag" });
      readPacket(flagging, headers, { eph: true });
      expect([reader.bitPosition, flagging.bitPosition, flagging.overflowed]).toEqual([0, 0, true]);
    }
    expect(readPacket(new MsbReader(second), headers, { eph: true })).toMatchObject(packets[1]);
  });

  test("are refused without the EPH that is due, or with a body of another length", () => {
    const reader = new MsbReader(fromHex("00 00 00"));
    const error = refusal(() => readPacket(reader, new PacketHeaderReader(ONE), { eph: true }));
    expect(error).toMatchObject({ code: "bad-marker", bitOffset: 8 });
    const packet = { ...packets[1], body: fromHex("01") };
    expect(() => writePacket(new MsbWriter(), new PacketHeaderWriter(ONE), packet)).toThrow("packet.body.length");
  });
});
