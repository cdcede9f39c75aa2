import { BackwardReader, BackwardWriter, LsbWriter, MsbReader, MsbWriter, onlyMarkerLeft, toBitString } from "bitloom";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fromHex, refusal, toHex } from "../support/bytes.js";
import { fields } from "./arbitraries.js";
import { forwardStreams, written } from "./model.js";

test.each([
  [MsbWriter, 5, "zeros", 8, 3, "30"],
  [MsbWriter, 5, "ones", 8, 3, "37"],
  [MsbWriter, 5, "marker", 8, 3, "34"],
  [MsbWriter, 8, "zeros", 8, 0, "06"],
  [MsbWriter, 8, "marker", 8, 8, "06 80"],
  [MsbWriter, 5, "ones", 32, 27, "37 FF FF FF"],
  [MsbWriter, 5, "ones", 6, 1, "34"],
  [LsbWriter, 5, "marker", 16, 11, "26 00"],
])("%o: 6 in %i bits, then %s to %i", (Writer, width, fill, multiple, added, bytes) => {
  const writer = written(Writer, [[6, width]]);
  expect([writer.align(fill, multiple), toHex(writer.finish())]).toEqual([added, bytes]);
});

test.each(forwardStreams)("$name readers pass over what writers add", ({ Writer, Reader }) => {
  const fill = fc.constantFrom("zeros", "ones", "marker");
  fc.assert(
    fc.property(fields, fill, fc.constantFrom(8, 16, 24, 32), (all, padding, multiple) => {
      const writer = written(Writer, all);
      const start = writer.bitPosition;
      const added = writer.align(padding, multiple);
      expect([writer.isAligned, (writer.bytePosition * 8) % multiple]).toEqual([true, 0]);
      const reader = new Reader(writer.finish());
      reader.seek(start);
      if (padding === "marker") expect(onlyMarkerLeft(reader)).toBe(true);
      expect(reader.align(padding, multiple)).toBe(added);
      reader.expectEnd();
    }),
    { numRuns: 400 },
  );
});

test("a reader can insist on the padding's value", () => {
  const reader = new MsbReader(fromHex("35"));
  reader.skip(5);
  for (const [fill, bitOffset] of Object.entries({ zeros: 5, ones: 6, marker: 7 })) {
    expect(refusal(() => reader.align(fill))).toMatchObject({ code: "bad-padding", bitOffset });
  }
  expect(refusal(() => reader.align(undefined, 16)).code).toBe("truncated");
  expect([reader.bitPosition, reader.align()]).toEqual([5, 3]);
});

test("only a 1 and then zeros is marker padding", () => {
  const reader = new MsbReader(fromHex("34 00"));
  const answers = Array.from({ length: 17 }, (_, position) => {
    reader.seek(position);
    return Number(onlyMarkerLeft(reader)) + (reader.bitPosition - position);
  });
  expect(answers.join("")).toBe("00000100000000000");
});

test("on a stack, a marker tells its own length", () => {
  const writer = written(BackwardWriter, [[4, 3]]);
  expect([writer.align("marker"), toBitString(writer)]).toEqual([5, "00110000"]);
  const reader = new BackwardReader(writer.finish());
  expect([onlyMarkerLeft(reader), reader.align("marker"), reader.readBits(3)]).toEqual([false, 5, 4]);
  expect(refusal(() => new BackwardReader(fromHex("01 00 01")).align("marker")).code).toBe("bad-padding");
  expect(onlyMarkerLeft(new BackwardReader(fromHex("01 01")))).toBe(true);
});
