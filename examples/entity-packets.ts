// Packs a world's entities into packets of 1,200 bytes, each as full as it gets, as deltas against the last state
// that the receiver confirmed. Given a file name, it also writes a page that explains a packet of deltas.
//   npx tsx examples/entity-packets.ts [PAGE.html]
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { attempt, type BitReader, LsbReader, LsbWriter, labelled, named, onlyMarkerLeft } from "bitloom";
import { inspectWith, renderHtml } from "bitloom/inspect";
import { bool, delta, enumeration, type Infer, quantized, ranged, string, struct, tuple, uint } from "bitloom/message";

export const PACKET_BYTES = 1200;

const entityId = named("id", uint(12));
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

/** The names are for errors and for the inspector. Those of an entity's fields come from its description. */
export function readPacket(reader: BitReader, confirmed: World): [number, Entity][] {
  const readEntry = (): [number, Entity] => {
    const id = entityId.read(reader);
    return [id, codeFor(id, confirmed).read(reader)];
  };
  const entries: [number, Entity][] = [];
  while (!onlyMarkerLeft(reader)) entries.push(labelled(reader, "entity", readEntry));
  reader.align("marker");
  return entries;
}

export function unpack(packets: Uint8Array[], confirmed: World): World {
  return new Map(packets.flatMap((packet) => readPacket(new LsbReader(packet), confirmed)));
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
  const [pagePath] = process.argv.slice(2);
  if (pagePath) {
    const [packet] = pack(world, worldAt(0));
    const inspection = inspectWith((reader) => readPacket(reader, worldAt(0)), packet);
    writeFileSync(pagePath, renderHtml(inspection, packet, { name: "a packet of deltas" }));
  }
}
