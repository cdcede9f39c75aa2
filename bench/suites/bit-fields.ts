// Single fields as a program writes and reads them: a new stream for each million, wide fields, and stuffed streams.
import { deepStrictEqual } from "node:assert";
import { BitStream } from "bit-buffer";
import { LsbReader, LsbWriter, MsbReader, MsbWriter, StuffedReader, StuffedWriter } from "bitloom";
import { seededRandom } from "../../support/random.js";
import type { Comparison } from "../harness.js";

const COUNT = 1_000_000;
const random = seededRandom(1);
const target = new Uint32Array(COUNT);

interface Loops {
  write(values: Uint32Array, widths: Uint8Array): Uint8Array;
  read(bytes: Uint8Array, widths: Uint8Array): void;
}

// Each kind of stream has loops of its own, as a program that uses one kind has.
const ours: Record<"LSB" | "MSB" | "JPEG", Loops> = {
  LSB: {
    write(values, widths) {
      const writer = new LsbWriter();
      for (let index = 0; index < COUNT; index++) writer.writeBits(values[index], widths[index]);
      return writer.finish();
    },
    read(bytes, widths) {
      const reader = new LsbReader(bytes);
      for (let index = 0; index < COUNT; index++) target[index] = reader.readBits(widths[index]);
    },
  },
  MSB: {
    write(values, widths) {
      const writer = new MsbWriter();
      for (let index = 0; index < COUNT; index++) writer.writeBits(values[index], widths[index]);
      return writer.finish();
    },
    read(bytes, widths) {
      const reader = new MsbReader(bytes);
      for (let index = 0; index < COUNT; index++) target[index] = reader.readBits(widths[index]);
    },
  },
  JPEG: {
    write(values, widths) {
      const writer = new StuffedWriter({ stuffing: "jpeg" });
      for (let index = 0; index < COUNT; index++) writer.writeBits(values[index], widths[index]);
      return writer.finish();
    },
    read(bytes, widths) {
      const reader = new StuffedReader(bytes, { stuffing: "jpeg" });
      for (let index = 0; index < COUNT; index++) target[index] = reader.readBits(widths[index]);
    },
  },
};

/** It cannot grow, so it is given memory of the right size, and hands it back without a copy. */
function bitBuffer(bigEndian: boolean, size: number): Loops {
  return {
    write(values, widths) {
      const memory = new ArrayBuffer(size);
      const stream = new BitStream(memory);
      stream.bigEndian = bigEndian;
      for (let index = 0; index < COUNT; index++) stream.writeBits(values[index], widths[index]);
      return new Uint8Array(memory);
    },
    read(bytes, widths) {
      const stream = new BitStream(bytes.buffer as ArrayBuffer);
      stream.bigEndian = bigEndian;
      for (let index = 0; index < COUNT; index++) target[index] = stream.readBits(widths[index], false);
    },
  };
}

function* fieldRows(
  kind: keyof typeof ours,
  least: number,
  most: number,
  minSpeedRatio?: number,
): Generator<Comparison> {
  const widths = Uint8Array.from({ length: COUNT }, () => least + random(most - least + 1));
  const values = Uint32Array.from(widths, (width) => random(2 ** width));
  const size = Math.ceil(widths.reduce((sum, width) => sum + width, 0) / 8);
  const sides = Object.entries({ bitloom: ours[kind], "bit-buffer": bitBuffer(kind !== "LSB", size) }).map(
    ([name, loops]) => {
      const bytes = loops.write(values, widths);
      target.fill(0);
      loops.read(bytes, widths);
      // bit-buffer 0.3.0 loses the fifth byte of a field, so what it reads of wide ones is wrong.
      if (name === "bitloom" || most <= 25) deepStrictEqual(target, values);
      return { name, write: () => loops.write(values, widths), read: () => loops.read(bytes, widths) };
    },
  );
  const stream = kind === "JPEG" ? "JPEG's stuffing, beside none" : kind;
  for (const action of ["write", "read"] as const) {
    yield {
      title: `${action}Bits, widths ${least} to ${most}, a new stream for each million, ${stream}`,
      amount: COUNT,
      unit: "fields",
      minSpeedRatio,
      contenders: sides.map((side) => ({ name: side.name, run: side[action] })),
    };
  }
}

function* bigRows(): Generator<Comparison> {
  const words = new Uint32Array(COUNT).map(() => random(2 ** 32));
  const values = new BigUint64Array(words.buffer);
  const bigTarget = new BigUint64Array(target.buffer);
  const writer = new LsbWriter();
  const write = {
    bitloom() {
      writer.reset();
      for (let index = 0; index < COUNT / 2; index++) writer.writeBigBits(values[index], 64);
    },
    "two fields of 32 bits"() {
      writer.reset();
      for (let index = 0; index < COUNT; index++) writer.writeBits(words[index], 32);
    },
    "writeArray of bigints"() {
      writer.reset();
      writer.writeArray(values, 64);
    },
  };
  const read = {
    bitloom() {
      const reader = new LsbReader(words);
      for (let index = 0; index < COUNT / 2; index++) bigTarget[index] = reader.readBigBits(64);
    },
    "two fields of 32 bits"() {
      const reader = new LsbReader(words);
      for (let index = 0; index < COUNT; index++) target[index] = reader.readBits(32);
    },
    "readArray of bigints": () => new LsbReader(words).readArray(bigTarget, 64),
  };
  for (const [action, runs] of Object.entries({ write, read })) {
    const contenders = Object.entries(runs).map(([name, run], index) => {
      target.fill(0);
      run();
      deepStrictEqual(action === "read" ? target : new Uint32Array(writer.finish().buffer), words);
      return { name, run, yardstick: index > 0 };
    });
    yield { title: `${action}BigBits, width 64, LSB`, amount: COUNT / 2, unit: "values", contenders };
  }
}

export default function* bitFields(): Generator<Comparison> {
  for (const order of ["LSB", "MSB"] as const) yield* fieldRows(order, 1, 24, 3);
  yield* fieldRows("JPEG", 1, 16);
  // After the others, as values past 2^31 slow the peer down on narrow fields too.
  for (const order of ["LSB", "MSB"] as const) yield* fieldRows(order, 25, 32, 1.5);
  yield* bigRows();
}
