import { deepStrictEqual } from "node:assert";
import { BitStream } from "bit-buffer";
import { LsbReader, LsbWriter } from "bitloom";
import {
  array,
  bool,
  enumeration,
  float32,
  type Infer,
  int,
  optional,
  quantized,
  ranged,
  string,
  struct,
  tuple,
  uint,
} from "bitloom/message";
import { seededRandom } from "../../support/random.js";
import type { Comparison } from "../harness.js";

const STATES = ["idle", "walk", "run", "jump", "dead"] as const;

// The floats are byte-aligned and the whole is 22 bytes, as bit-buffer 0.3.0 garbles an unaligned 32-bit field.
const entity = struct({
  id: uint(16),
  kind: uint(8),
  alive: bool,
  health: ranged(0, 100),
  x: float32,
  y: float32,
  z: float32,
  heading: quantized(0, 360, 11),
  speedX: int(12),
  speedY: int(12),
  state: enumeration(STATES),
  ammo: ranged(0, 999),
});
type Entity = Infer<typeof entity>;

const COUNT = 1000;
const random = seededRandom(7);
const coordinate = (): number => Math.fround(random(2e6) / 1000 - 1000);
const entities = Array.from(
  { length: COUNT },
  (_, id): Entity => ({
    id,
    kind: random(256),
    alive: random(2) === 1,
    health: random(101),
    x: coordinate(),
    y: coordinate(),
    z: coordinate(),
    heading: 360 * (random(2048) / 2047),
    speedX: random(4096) - 2048,
    speedY: random(4096) - 2048,
    state: STATES[random(5)],
    ammo: random(1000),
  }),
);

function writeByHand(stream: BitStream, value: Entity): void {
  stream.writeBits(value.id, 16);
  stream.writeBits(value.kind, 8);
  stream.writeBoolean(value.alive);
  stream.writeBits(value.health, 7);
  stream.writeFloat32(value.x);
  stream.writeFloat32(value.y);
  stream.writeFloat32(value.z);
  stream.writeBits(Math.round((value.heading / 360) * 2047), 11);
  stream.writeBits(value.speedX, 12);
  stream.writeBits(value.speedY, 12);
  stream.writeBits(STATES.indexOf(value.state), 3);
  stream.writeBits(value.ammo, 10);
}

function readByHand(stream: BitStream): Entity {
  return {
    id: stream.readBits(16, false),
    kind: stream.readBits(8, false),
    alive: stream.readBoolean(),
    health: stream.readBits(7, false),
    x: stream.readFloat32(),
    y: stream.readFloat32(),
    z: stream.readFloat32(),
    heading: 360 * (stream.readBits(11, false) / 2047),
    speedX: stream.readBits(12, true),
    speedY: stream.readBits(12, true),
    state: STATES[stream.readBits(3, false)],
    ammo: stream.readBits(10, false),
  };
}

/** A program has more than one message, and they share the library's call sites. */
function useOtherMessages(): void {
  const chat = struct({ from: uint(10), text: string({ maxBytes: 80 }), to: optional(uint(10)) });
  const path = struct({ id: uint(16), points: array(tuple(float32, float32), { maxLength: 7 }) });
  for (let round = 0; round < 5000; round++) {
    const writer = new LsbWriter();
    chat.write(writer, { from: 1, text: "hello", to: 2 });
    path.write(writer, { id: 3, points: [[0.5, 1.5]] });
    const reader = new LsbReader(writer.finish());
    chat.read(reader);
    path.read(reader);
  }
}

export default function* messages(): Generator<Comparison> {
  useOtherMessages();
  const writer = new LsbWriter();
  const memory = new ArrayBuffer(Math.ceil((entity.bitLength(entities[0]) * COUNT) / 8));
  const writeOurs = (): void => {
    writer.reset();
    for (const value of entities) entity.write(writer, value);
  };
  const writeTheirs = (): void => {
    const stream = new BitStream(memory);
    for (const value of entities) writeByHand(stream, value);
  };
  const readOurs = (): Entity[] => {
    const reader = new LsbReader(memory);
    return entities.map(() => entity.read(reader));
  };
  const readTheirs = (): Entity[] => {
    const stream = new BitStream(memory);
    return entities.map(() => readByHand(stream));
  };
  const texts = entities.map((value) => JSON.stringify(value));
  writeOurs();
  writeTheirs();
  deepStrictEqual(writer.finish(), new Uint8Array(memory));
  deepStrictEqual(readOurs(), entities);
  deepStrictEqual(readTheirs(), entities);

  const directions = [
    ["write", writeOurs, writeTheirs, () => entities.map((value) => JSON.stringify(value))],
    ["read", readOurs, readTheirs, () => texts.map((text) => JSON.parse(text))],
  ] as const;
  for (const [verb, ours, byHand, json] of directions) {
    for (const [name, run, minSpeedRatio] of [
      ["bit-buffer", byHand, 1.5],
      ["JSON", json, 2],
    ] as const) {
      yield {
        title: `${verb} a 12-field message, against ${name}`,
        amount: COUNT,
        unit: "messages",
        minSpeedRatio,
        contenders: [
          { name: "bitloom", run: ours },
          { name, run },
        ],
      };
    }
  }
}
