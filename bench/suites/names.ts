// What names cost when nobody inspects. Each row's peer is the same work without them.
import { deepStrictEqual } from "node:assert";
import { type Code, expGolomb, labelled, MsbReader, MsbWriter, named, readAll, rice, writeAll } from "bitloom";
import { bool, float32, ranged, string, tuple, uint } from "bitloom/message";
import { seededRandom } from "../../support/random.js";
import type { Comparison } from "../harness.js";

const COUNT = 20_000;
const BLOCK_LENGTH = 16;
const random = seededRandom(3);
const values = Int32Array.from({ length: COUNT }, () => random(1 << random(8)));

const ue = expGolomb();
const namedUe = named("width", ue);
const residual = rice(4);
const namedResidual = named("residual", residual);
const members = [uint(10), bool, ranged(0, 200), float32, float32, string({ maxBytes: 7 })] as Code<unknown>[];
const record = tuple(...members);
const namedRecord = tuple(...members.map((code, index) => named(`member${index}`, code)));

function written<T>(code: Code<T>, list: ArrayLike<T>): Uint8Array {
  const writer = new MsbWriter();
  writeAll(writer, code, list);
  return writer.finish();
}

const codewords = written(ue, values);
const residuals = written(residual, values);
const records = written(
  record,
  Array.from(values, (value) => [value, true, value, 0.5, value, "name"]),
);
const target = new Int32Array(COUNT);

// Each loop is spelt out, as one that they shared would be tuned to none of them.

function readCodewords(): number {
  const reader = new MsbReader(codewords);
  let sum = 0;
  for (let index = 0; index < COUNT; index++) sum += ue.read(reader);
  return sum;
}

function readNamedCodewords(): number {
  const reader = new MsbReader(codewords);
  let sum = 0;
  for (let index = 0; index < COUNT; index++) sum += namedUe.read(reader);
  return sum;
}

function readBlock(reader: MsbReader): number {
  let sum = 0;
  for (let index = 0; index < BLOCK_LENGTH; index++) sum += residual.read(reader);
  return sum;
}

function readBlocks(): number {
  const reader = new MsbReader(residuals);
  let sum = 0;
  for (let done = 0; done < COUNT; done += BLOCK_LENGTH) sum += readBlock(reader);
  return sum;
}

function readLabelledBlocks(): number {
  const reader = new MsbReader(residuals);
  let sum = 0;
  for (let done = 0; done < COUNT; done += BLOCK_LENGTH) sum += labelled(reader, "block", readBlock);
  return sum;
}

function readRecords(code: Code<unknown>): unknown {
  const reader = new MsbReader(records);
  let last: unknown;
  for (let index = 0; index < COUNT; index++) last = code.read(reader);
  return last;
}

/** A program has more than one name, and they share the library's call sites. */
function useOtherNames(): void {
  const codes = [rice(1), uint(3), ranged(0, 3), expGolomb(2), record].map((code) => named("other", code));
  const steps = [(reader: MsbReader) => reader.readBit(), (reader: MsbReader) => reader.readBits(2)];
  for (let round = 0; round < 3000; round++) {
    for (const code of codes) code.read(new MsbReader(records));
    for (const step of steps) labelled(new MsbReader(records), "other", step);
  }
}

export default function* names(): Generator<Comparison> {
  useOtherNames();
  const rows: [title: string, amount: number, withNames: () => unknown, without: () => unknown][] = [
    ["read a message of named members", COUNT, () => readRecords(namedRecord), () => readRecords(record)],
    ["read a named exp-Golomb code", COUNT, readNamedCodewords, readCodewords],
    [
      "readAll of a named Rice code",
      COUNT,
      () => readAll(new MsbReader(residuals), namedResidual, target)[COUNT - 1],
      () => readAll(new MsbReader(residuals), residual, target)[COUNT - 1],
    ],
    ["read labelled blocks of 16 Rice codewords", COUNT, readLabelledBlocks, readBlocks],
  ];
  for (const [title, amount, withNames, without] of rows) {
    deepStrictEqual(withNames(), without());
    const contenders = [
      { name: "bitloom", run: withNames },
      { name: "without names", run: without },
    ];
    yield { title, amount, unit: "values", minSpeedRatio: 0.95, contenders };
  }
}
