import { expect, test } from "vitest";
import { decodeQuickly } from "../../../src/formats/deflate/decode/sequences.js";
import { useCodes } from "../../../src/formats/deflate/decode/tables.js";
import { DeflateBuilder } from "../../../support/deflate-builder.js";
import { utf8 } from "../../support/bytes.js";

test.each([0, 2 ** 30 - 20, 2 ** 31 - 20, 2 ** 31 + 20])("the quick loop works at index %i of its buffers", (start) => {
  // Pages that are never touched take no memory.
  const bytes = new Uint8Array(start + 2000);
  const view = new DataView(bytes.buffer);
  const builder = new DeflateBuilder().fixed().text("abc".repeat(10)).match(30, 3).text("d").match(3, 62);
  const end = builder.writer.bitPosition;
  bytes.set(builder.end().finish(), start + 1000);
  bytes[start] = 122;
  const state = {
    input: bytes,
    inputView: view,
    inputAt: start + 1000,
    bitAt: 3,
    available: 1000,
    output: bytes,
    outputView: view,
    outputAt: start + 1,
  };
  useCodes(undefined);
  expect(decodeQuickly(state, 500, start + 1, 32768)).toBe(0);
  expect(bytes.slice(start, state.outputAt)).toEqual(utf8(`z${"abc".repeat(20)}dzab`));
  expect(state.inputAt * 8 + state.bitAt).toBe((start + 1000) * 8 + end);
});
