import { deepStrictEqual } from "node:assert";
import { BitInputStream, BitOutputStream } from "@thi.ng/bitstream";
import {
  BitCounter,
  type BitReader,
  type BitWriter,
  type Code,
  eliasGamma,
  expGolomb,
  MsbWriter,
  readAll,
  rice,
  writeAll,
} from "bitloom";
import { CODES, encodeAll, ORDERS, takenBy } from "../../support/integer-catalogue.js";
import { seededRandom } from "../../support/random.js";
import type { Comparison } from "../harness.js";

const COUNT = 100_000;
const RICE_K = 4;
const EXP_GOLOMB_K = 2;
const ANY_CODE = "in a loop shared by all codes";

/** Each code has loops of its own, so that the peer's calls are monomorphic and inlined. */
interface Case {
  name: string;
  code: Code;
  values: Uint32Array;
  writeEach(writer: BitWriter, values: Uint32Array): void;
  readEach(reader: BitReader, target: Uint32Array): void;
  peerWrite(output: BitOutputStream, values: Uint32Array): void;
  peerRead(input: BitInputStream, target: Uint32Array): void;
}

function peerWriteCodeword(output: BitOutputStream, zeros: number, field: number, width: number): void {
  for (let count = 0; count < zeros; count++) output.writeBit(0);
  output.writeBit(1);
  for (let bit = width - 1; bit >= 0; bit--) output.writeBit((field >> bit) & 1);
}

function peerReadZeros(input: BitInputStream): number {
  let zeros = 0;
  while (input.readBit() === 0) zeros++;
  return zeros;
}

function peerAppendBits(input: BitInputStream, high: number, width: number): number {
  let value = high;
  for (let count = 0; count < width; count++) value = (value << 1) | input.readBit();
  return value;
}

function makeCases(): Case[] {
  const random = seededRandom(3);
  // What each code is meant for: as many values in each octave up to 1,024, and a geometric law.
  const powerLaw = Uint32Array.from({ length: COUNT }, () => 2 ** (random(10_000) / 1000));
  const geometric = Uint32Array.from({ length: COUNT }, () => -Math.log((1 + random(1e6)) / 1e6) * 20);
  const expGolombCode = expGolomb(EXP_GOLOMB_K);
  const riceCode = rice(RICE_K);
  return [
    {
      name: "Elias gamma",
      code: eliasGamma,
      values: powerLaw,
      writeEach(writer, values) {
        for (let index = 0; index < COUNT; index++) eliasGamma.write(writer, values[index]);
      },
      readEach(reader, target) {
        for (let index = 0; index < COUNT; index++) target[index] = eliasGamma.read(reader);
      },
      peerWrite(output, values) {
        for (let index = 0; index < COUNT; index++) {
          const log = 31 - Math.clz32(values[index]);
          peerWriteCodeword(output, log, values[index], log);
        }
      },
      peerRead(input, target) {
        for (let index = 0; index < COUNT; index++) target[index] = peerAppendBits(input, 1, peerReadZeros(input));
      },
    },
    {
      name: `exp-Golomb ${EXP_GOLOMB_K}`,
      code: expGolombCode,
      values: powerLaw,
      writeEach(writer, values) {
        for (let index = 0; index < COUNT; index++) expGolombCode.write(writer, values[index]);
      },
      readEach(reader, target) {
        for (let index = 0; index < COUNT; index++) target[index] = expGolombCode.read(reader);
      },
      peerWrite(output, values) {
        for (let index = 0; index < COUNT; index++) {
          const shifted = values[index] + (1 << EXP_GOLOMB_K);
          const log = 31 - Math.clz32(shifted);
          peerWriteCodeword(output, log - EXP_GOLOMB_K, shifted, log);
        }
      },
      peerRead(input, target) {
        for (let index = 0; index < COUNT; index++) {
          target[index] = peerAppendBits(input, 1, peerReadZeros(input) + EXP_GOLOMB_K) - (1 << EXP_GOLOMB_K);
        }
      },
    },
    {
      name: `Rice ${RICE_K}`,
      code: riceCode,
      values: geometric,
      writeEach(writer, values) {
        for (let index = 0; index < COUNT; index++) riceCode.write(writer, values[index]);
      },
      readEach(reader, target) {
        for (let index = 0; index < COUNT; index++) target[index] = riceCode.read(reader);
      },
      peerWrite(output, values) {
        for (let index = 0; index < COUNT; index++) {
          peerWriteCodeword(output, values[index] >> RICE_K, values[index], RICE_K);
        }
      },
      peerRead(input, target) {
        for (let index = 0; index < COUNT; index++) target[index] = peerAppendBits(input, peerReadZeros(input), RICE_K);
      },
    },
  ];
}

/** These two see every code, so V8 cannot inline any of them. */
function writeWithAny(writer: BitWriter, code: Code, values: Uint32Array): void {
  for (let index = 0; index < values.length; index++) code.write(writer, values[index]);
}

function readWithAny(reader: BitReader, code: Code, target: Uint32Array): void {
  for (let index = 0; index < target.length; index++) target[index] = code.read(reader);
}

/** Call sites inside the library then see every shape, as they do in a program that uses several formats. */
function useEverything(): void {
  const samples = Array.from({ length: 300 }, (_, index) => (index % 30 ? index % 50 : 2 ** (index / 6) - 1));
  for (const code of Object.values(CODES)) {
    const values = takenBy(code, samples);
    writeAll(new BitCounter(), code, values);
    const few = Uint32Array.of(1, 2, 3);
    const writer = new MsbWriter();
    writeWithAny(writer, code, few);
    readWithAny(new ORDERS.msb.Reader(writer.finish()), code, few);
    for (const order of Object.values(ORDERS)) {
      for (const Target of [Float64Array, Int32Array, Uint16Array, Uint8Array]) {
        const source = Target.from(values.filter((value) => Target.of(value)[0] === value));
        readAll(new order.Reader(encodeAll(order, code, source)), code, source);
      }
      const reader = new order.Reader(encodeAll(order, code, values));
      for (const value of values) deepStrictEqual(code.read(reader), value);
    }
  }
}

function comparison(title: string, ours: () => unknown, peer: () => unknown): Comparison {
  const contenders = [
    { name: "bitloom", run: ours },
    { name: "@thi.ng/bitstream, bit by bit", run: peer },
  ];
  // The peer's loop has its code built in, so a loop that takes any code is shown for scale only.
  return { title, amount: COUNT, unit: "values", contenders, minSpeedRatio: title.endsWith(ANY_CODE) ? undefined : 5 };
}

export default function* suite(): Iterable<Comparison> {
  useEverything();
  for (const { name, code, values, writeEach, readEach, peerWrite, peerRead } of makeCases()) {
    const target = new Uint32Array(COUNT);
    const bytes = encodeAll(ORDERS.msb, code, values);
    const peerBuffer = new Uint8Array(bytes.length + 8);
    const writeWithPeer = (): Uint8Array => {
      const output = new BitOutputStream(peerBuffer);
      peerWrite(output, values);
      return peerBuffer;
    };
    const readWithPeer = (): Uint32Array => {
      peerRead(new BitInputStream(bytes), target);
      return target;
    };
    deepStrictEqual(writeWithPeer().subarray(0, bytes.length), bytes);
    deepStrictEqual(readWithPeer(), values);

    for (const order of [ORDERS.msb, ORDERS.lsb]) {
      const title = `${name}, ${order.Writer === MsbWriter ? "MSB" : "LSB"}`;
      const encoded = encodeAll(order, code, values);
      const writer = new order.Writer() as BitWriter;
      const reader = new order.Reader(encoded);
      const writes = {
        write: () => writeEach(writer, values),
        writeAll: () => writeAll(writer, code, values),
        ...(order === ORDERS.msb && { [`write ${ANY_CODE}`]: () => writeWithAny(writer, code, values) }),
      };
      for (const [method, write] of Object.entries(writes)) {
        const run = (): number => {
          writer.reset();
          write();
          return writer.bitPosition;
        };
        run();
        deepStrictEqual(writer.finish(), encoded);
        yield comparison(`${title}, ${method}`, run, writeWithPeer);
      }
      const reads = {
        read: () => readEach(reader, target),
        readAll: () => readAll(reader, code, target),
        ...(order === ORDERS.msb && { [`read ${ANY_CODE}`]: () => readWithAny(reader, code, target) }),
      };
      for (const [method, read] of Object.entries(reads)) {
        const run = (): Uint32Array => {
          reader.reset();
          read();
          return target;
        };
        target.fill(0);
        deepStrictEqual(run(), values);
        yield comparison(`${title}, ${method}`, run, readWithPeer);
      }
    }
  }
}
