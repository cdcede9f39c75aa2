import { createWriteStream, readFileSync } from "node:fs";
import { join } from "node:path";
import { Writable } from "node:stream";
import { MsbWriter } from "bitloom";
import { expect, test } from "vitest";
import { sawtooth, throughNodeStream, throughWebStream } from "../../examples/stream-to-file.js";
import { sameBytes } from "../support/bytes.js";
import { temporaryFolder } from "../support/reference.js";

const folder = temporaryFolder();
const ways = [
  ["Node", throughNodeStream],
  ["Web", (values, file) => throughWebStream(values, Writable.toWeb(file))],
];

test.each(ways)("a %s stream gets the bytes of one long write", async (name, write) => {
  await write(sawtooth(100_001), createWriteStream(join(folder, name)));
  const writer = new MsbWriter();
  writer.writeArray(Uint16Array.from(sawtooth(100_001)), 13);
  expect(sameBytes(readFileSync(join(folder, name)), writer.finish())).toBe(true);
});

test.each([
  [
    "Node",
    (values, write) =>
      throughNodeStream(values, new Writable({ write: (_bytes, _encoding, done) => write().catch(done) })),
  ],
  ["Web", (values, write) => throughWebStream(values, new WritableStream({ write }))],
])("a stalled %s stream stops the writing", async (_name, run) => {
  let taken = 0;
  function* counted() {
    for (; taken < 5e6; taken++) yield 1;
  }
  const stall = () => new Promise((_resolve, reject) => setTimeout(reject, 100, new Error("disk full")));
  await expect(run(counted(), stall)).rejects.toThrow("disk full");
  expect(taken).toBeLessThan(50_000);
});
