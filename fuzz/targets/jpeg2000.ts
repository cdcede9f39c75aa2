import { readdirSync, readFileSync } from "node:fs";
import { DecodeError, MqContexts, MqDecoder, MqEncoder, StuffedReader, StuffedWriter } from "bitloom";
import { type Field, inspect, verify } from "bitloom/inspect";
import {
  encodeJpeg2000,
  PacketHeaderReader,
  PacketHeaderWriter,
  type PrecinctLayout,
  parseJpeg2000,
} from "bitloom/jpeg2000";
import { photoLikeImage } from "../../support/images.js";
import { codestreamWithEverySegment, fileWithEveryBox } from "../../support/jpeg2000-files.js";
import { auditCodestream, join, packHeaders } from "../../support/jpeg2000-streams.js";
import type { Random } from "../../support/random.js";
import { type FuzzTarget, outcome } from "../target.js";

function codestreams(random: Random): Uint8Array[] {
  const folder = new URL("../../fixtures/jpeg2000/", import.meta.url);
  const theirs = readdirSync(folder).map((name) => new Uint8Array(readFileSync(new URL(name, folder))));
  const image = photoLikeImage(random, { width: 9, height: 6, components: 2, bitDepth: 4 });
  const ours = [
    encodeJpeg2000(image, { decompositionLevels: 1, codeBlockWidth: 4, layers: 3, sop: true, eph: true }),
    encodeJpeg2000(image, { decompositionLevels: 0, codeBlockWidth: 4, codeBlockHeight: 4, layers: 4 }),
    encodeJpeg2000(image, { decompositionLevels: 1, tileWidth: 5 }),
  ];
  const packed = ours.flatMap((bytes) => [packHeaders(bytes, "PPM", 9), packHeaders(bytes, "PPT", 9)]);
  return [...theirs, ...ours, ...packed, encodeJpeg2000(image, { decompositionLevels: 0, jp2: true })];
}

const leavesOf = (fields: Field[]): Field[] =>
  fields.flatMap((field) => (field.children ? leavesOf(field.children) : field));

function checkInspector(input: Uint8Array, error: DecodeError | undefined): void {
  const { ok, fields, problems } = inspect(input, { format: "jpeg2000", depth: "symbols" });
  if (problems.some(({ bitOffset }) => !(bitOffset >= 0 && bitOffset <= input.length * 8)))
    throw new Error("a problem lies outside");
  // The inspector has more rules than the parser, but lists all that the parser takes.
  if (error && (ok || problems[0].code !== error.code || problems[0].bitOffset !== error.bitOffset)) {
    throw new Error(`the inspector says ${JSON.stringify(problems)}, and the parser ${error}`);
  }
  let covered = 0;
  for (const { name, bitOffset, bitLength } of leavesOf(fields).sort((a, b) => a.bitOffset - b.bitOffset)) {
    if (bitOffset < covered || (!error && bitOffset > covered))
      throw new Error(`${name} is at ${bitOffset}, not ${covered}`);
    covered = bitOffset + bitLength;
  }
  if (covered > input.length * 8 || (!error && covered < input.length * 8))
    throw new Error(`the leaves end at ${covered}`);
}

/** The option `partial` changes no error, and gives only packets that lie in their tile-parts. */
function checkPartial(input: Uint8Array, error: DecodeError): void {
  const result = outcome(() => parseJpeg2000(input, { partial: true }));
  const found = result instanceof DecodeError ? result : result.error;
  if (found?.message !== error.message) throw new Error(`with partial, the error is ${found}, not ${error}`);
  for (const { offset, length, packets } of result instanceof DecodeError ? [] : result.tileParts) {
    const isOutside = packets.some(({ bodyOffset, bodyLength }) => bodyOffset + bodyLength > offset + length);
    if (isOutside || offset + length > input.length) throw new Error("a packet lies outside");
  }
}

/** The inspector's rules see only what the parser takes, so they have seeds of their own that are mostly headers. */
function checkRules(input: Uint8Array): boolean {
  const result = outcome(() => parseJpeg2000(input));
  checkInspector(input, result instanceof DecodeError ? result : undefined);
  return verify(input, { format: "jpeg2000" }).ok;
}

function checkCodestream(input: Uint8Array, random: Random): boolean {
  const result = outcome(() => parseJpeg2000(input));
  const error = result instanceof DecodeError ? result : undefined;
  if (!(result instanceof DecodeError)) auditCodestream(input, result);
  else if (!(result.bitOffset >= 0 && result.bitOffset <= input.length * 8)) throw new Error("the fault lies outside");
  if (random(16) === 0) checkInspector(input, error);
  if (error) checkPartial(input, error);
  return !error;
}

/** The first two bytes choose a precinct. The rest are its packet headers, with no bodies between them. */
function layoutOf([shape = 0, modes = 0]: Uint8Array): PrecinctLayout {
  const band = (shrink: number): { columns: number; rows: number } => ({
    columns: (shape & 15) >> shrink,
    rows: shape >> 4,
  });
  return {
    bands: modes & 4 ? [band(0), band(1), band(3)] : [band(0)],
    bypass: !!(modes & 1),
    terminateEachPass: !!(modes & 2),
  };
}

/** Most strings of bits are headers, so seeds are random ones up to the end of the last whole header. */
function headerRuns(random: Random): Uint8Array[] {
  return Array.from({ length: 200 }, () => {
    const bytes = Uint8Array.from({ length: 4 + random(60) }, () => random(256) | (random(2) << 7));
    const [reader, headers] = [new StuffedReader(bytes.subarray(2)), new PacketHeaderReader(layoutOf(bytes))];
    while (!(outcome(() => headers.read(reader)) instanceof DecodeError));
    return bytes.slice(0, 2 + reader.bytePosition);
  });
}

function checkHeaders(input: Uint8Array): boolean {
  const stored = input.subarray(2);
  const [reader, writer] = [new StuffedReader(stored), new StuffedWriter()];
  const [reading, writing] = [new PacketHeaderReader(layoutOf(input)), new PacketHeaderWriter(layoutOf(input))];
  while (reader.bytePosition < stored.length) {
    const header = outcome(() => reading.read(reader));
    if (header instanceof DecodeError) break;
    writing.write(writer, header);
  }
  if (
    Buffer.compare(writer.finish(), stored.subarray(0, reader.bytePosition)) !== 0 ||
    reading.layer !== writing.layer
  ) {
    throw new Error("the headers that were read are written otherwise");
  }
  return reader.bytePosition === stored.length;
}

const MQ_STATES = [0, 3, 46, 40];

/** The last two bits are the context. */
function mqDecode(bytes: Uint8Array, count: number): number[] {
  const decoder = new MqDecoder(bytes, new MqContexts(MQ_STATES));
  const bits: number[] = [];
  for (let context = 0; bits.length < count; context = (context * 2 + bits[bits.length - 1]) & 3)
    bits.push(decoder.decode(context));
  return bits;
}

function mqEncode(bits: readonly number[]): Uint8Array {
  const encoder = new MqEncoder(new MqContexts(MQ_STATES));
  let context = 0;
  for (const bit of bits) {
    encoder.encode(bit, context);
    context = (context * 2 + bit) & 3;
  }
  return encoder.finish();
}

/** Any bytes are a codeword. What they give must survive another round, and not depend on a marker after them. */
function checkMq(input: Uint8Array): boolean {
  const bits = mqDecode(input, 32 + input.length * 10);
  const others = [mqEncode(bits), join([input, input.at(-1) === 0xff ? [0x90] : [0xff, 0x90], input])];
  for (const other of others) {
    if (mqDecode(other, bits.length).some((bit, index) => bit !== bits[index])) throw new Error("the decisions differ");
  }
  return true;
}

const targets: FuzzTarget[] = [
  { name: "jpeg2000 codestream", seeds: codestreams, check: checkCodestream },
  { name: "jpeg2000 rules", seeds: () => [fileWithEveryBox(), codestreamWithEverySegment()], check: checkRules },
  { name: "jpeg2000 packet headers", seeds: headerRuns, check: checkHeaders },
  {
    name: "MQ decoder",
    seeds: (random) =>
      Array.from({ length: 40 }, (_, odds) =>
        mqEncode(Array.from({ length: random(200) }, () => (random(odds + 2) === 0 ? 1 : 0))),
      ),
    check: checkMq,
  },
];

export default targets;
