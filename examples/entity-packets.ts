// Packs a world's entities into packets of 1,200 bytes, each as full as it gets, as deltas against the last state
// that the receiver confirmed. Run it with: npx tsx examples/entity-packets.ts
import { fileURLToPath } from "node:url";
import { attempt, LsbReader, LsbWriter, onlyMarkerLeft } from "bitloom";
import { bool, delta, enumeration, type Infer, quantized, ranged, string, struct, tuple, uint } from "bitloom/message";

export const PACKET_BYTES = 1200;

const entityId = uint(12);
const coordinate = quantized(-512, 512, 18);
const entity = struct({
  name: string({ maxBytes: 15 }),
  position: tuple(coordinate, coordinate, coordinate),
  heading: quantized(0, 360, 9),
  health: ranged(0, 100),
  state: enumeration(["idle", "walk", "run", "dead"]),
  visible: bool,
});

export type Entity = Infer<typeof entity>;
export type World = Map<number, Entity>;

function codeFor(id: number, confirmed: World): typeof entity {
  const baseline = confirmed.get(id);
  return baseline ? delta(entity, baseline) : entity;
}

export function pack(world: World, confirmed: World): Uint8Array[] {
  const writer = new LsbWriter({ buffer: new Uint8Array(PACKET_BYTES) });
  const packets: Uint8Array[] = [];
  const send = (): void => {
    writer.align("marker");
    packets.push(writer.finish().slice());
    writer.reset();
  };
  for (const [id, value] of world) {
    const write = (): void => {
      entityId.write(writer, id);
      codeFor(id, confirmed).write(writer, value);
    };
    // One bit is kept for the marker that ends the packet.
    if (attempt(writer, write, writer.bitsLeft - 1)) continue;
    send();
    write();
  }
  send();
  return packets;
}

export function unpack(packets: Uint8Array[], confirmed: World): World {
  const world: World = new Map();
  for (const packet of packets) {
    const reader = new LsbReader(packet);
    while (!onlyMarkerLeft(reader)) {
      const id = entityId.read(reader);
      world.set(id, codeFor(id, confirmed).read(reader));
    }
  }
  return world;
}

/** A thousand entities, of which every fourth walks. */
export function worldAt(tick: number): World {
  const entityAt = (id: number, time: number): Entity => ({
    name: `unit-${id}`,
    position: [400 * Math.sin(id + time / 50), 0, 400 * Math.cos(id * 3 + time / 50)],
    heading: (id * 37 + time) % 360,
    health: 100 - (id % 60),
    state: id % 4 === 0 ? "walk" : "idle",
    visible: id % 9 !== 0,
  });
  return new Map(Array.from({ length: 1000 }, (_, id) => [id, entityAt(id, id % 4 === 0 ? tick : 0)]));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const world = worldAt(1);
  console.log(`JSON:   ${JSON.stringify([...world]).length} bytes`);
  const sizes = (packets: Uint8Array[]): string => packets.map((packet) => packet.length).join(" + ");
  console.log(`whole:  ${sizes(pack(world, new Map()))} bytes`);
  console.log(`deltas: ${sizes(pack(world, worldAt(0)))} bytes`);
}
