// Random decoders, on random input. Watching one must not change what it reads, and its leaves must cover every bit.
import assert from "node:assert/strict";
import * as b from "bitloom";
import { type Field, inspectWith, renderHtml, renderText, type StreamKind } from "bitloom/inspect";
import * as m from "bitloom/message";
import { cases } from "../../fixtures/makers/messages.js";
import { type Random, seededRandom } from "../../support/random.js";
import { type FuzzTarget, outcome } from "../target.js";

const READERS: Record<StreamKind, (bytes: Uint8Array) => b.BitReader> = {
  lsb: (bytes) => new b.LsbReader(bytes),
  msb: (bytes) => new b.MsbReader(bytes),
  backward: (bytes) => new b.BackwardReader(bytes),
  jpeg2000: (bytes) => new b.StuffedReader(bytes),
  jpeg: (bytes) => new b.StuffedReader(bytes, { stuffing: "jpeg" }),
  h264: (bytes) => new b.StuffedReader(bytes, { stuffing: "h264" }),
};
const KINDS = Object.keys(READERS) as StreamKind[];

const CODES: b.Code<unknown>[] = [
  ...Object.values(cases).map(([code]) => code),
  b.limitLength(b.expGolomb(), 9),
  b.zigzag(b.rice(2)),
  b.HuffmanCode.fromLengths([1, 2, 4]),
  m.recursive((self) => m.array(self, { maxLength: 3 }), { maxDepth: 5 }),
];

/** Some steps, chosen by `random`. It gives all that they read. */
function decode(reader: b.BitReader, bytes: Uint8Array, random: Random, depth: number): unknown[] {
  const pick = <T>(choices: readonly T[]): T => choices[random(choices.length)];
  const deeper = (inner: b.BitReader): unknown => depth < 3 && decode(inner, bytes, random, depth + 1);
  const first = reader.bitPosition;
  const steps: (() => unknown)[] = [
    () => reader.readBits(random(40)),
    () => reader.readBigBits(random(70)),
    () => reader.readArray(new Int16Array(random(9)), 1 + random(9)),
    () => reader.skip(random(9)),
    () => reader.align(),
    () => b.onlyMarkerLeft(reader),
    () => reader.seek(first + random(60)),
    () => pick(CODES).read(reader),
    () => b.named("code", pick(CODES)).read(reader),
    () => b.readAll(reader, b.named("value", b.rice(1)), new Int32Array(random(40))),
    () => b.labelled(reader, "group", deeper),
    () => b.labelled(reader, "value", () => String(deeper(reader))),
    () => deeper(b.subReader(reader, random(99))),
    () => deeper(READERS[pick(KINDS)](reader.readBytes(random(9)))),
    () => deeper(READERS[pick(KINDS)](bytes.subarray(random(bytes.length + 1)))),
    () => new b.MqDecoder(bytes.subarray(random(bytes.length + 1))).decode(),
    () => String(outcome(() => deeper(reader))),
  ];
  return Array.from({ length: random(6) }, () => pick(steps)());
}

function leavesOf(fields: readonly Field[]): Field[] {
  return fields.flatMap((field) => {
    for (const { bitOffset, bitLength } of field.children ?? []) {
      assert.ok(bitOffset >= field.bitOffset && bitOffset + bitLength <= field.bitOffset + field.bitLength);
    }
    return field.children ? leavesOf(field.children) : field;
  });
}

/** The input chooses its stream and its decoder. */
function decoderFor(input: Uint8Array): [StreamKind, (reader: b.BitReader) => unknown] {
  const seed = b.crc32(input);
  return [KINDS[seed % KINDS.length], (reader) => decode(reader, input, seededRandom(seed), 0)];
}

function plainOutcome(input: Uint8Array): unknown {
  const [order, run] = decoderFor(input);
  return outcome(() => run(READERS[order](input)));
}

const target: FuzzTarget = {
  name: "inspectWith",
  seeds: (random) =>
    Array.from({ length: 60 }, (_, size) => Uint8Array.from({ length: 5 * size }, () => random(256))).filter(
      (input) => !(plainOutcome(input) instanceof b.DecodeError),
    ),
  check(input: Uint8Array, random: Random): boolean {
    const [order, run] = decoderFor(input);
    const expected = plainOutcome(input);
    let found: unknown;
    const watched = (reader: b.BitReader): void => {
      found = run(reader);
    };
    const inspection = inspectWith(watched, input, { order, maxFields: random(4) === 0 ? 1 + random(9) : 1000 });
    const [problem] = inspection.problems;
    if (expected instanceof b.DecodeError) {
      assert.deepEqual([inspection.ok, problem.code, problem.message], [false, expected.code, expected.message]);
      assert.ok(problem.bitOffset >= 0 && problem.bitOffset <= input.length * 8);
    } else {
      assert.deepEqual([inspection.ok, found], [true, expected]);
    }
    let covered = 0;
    for (const { bitOffset, bitLength } of leavesOf(inspection.fields).sort((x, y) => x.bitOffset - y.bitOffset)) {
      if (bitLength !== 0) assert.equal(bitOffset, covered);
      covered += bitLength;
    }
    assert.equal(covered, input.length * 8);
    if (random(20) === 0) assert.ok(renderText(inspection, input) && renderHtml(inspection, input));
    return inspection.ok;
  },
};

export default [target];
