import { inspectWith } from "bitloom/inspect";
import { expect, test } from "vitest";
import { PACKET_BYTES, pack, readPacket, unpack, worldAt } from "../../examples/entity-packets.js";
import { concat } from "../support/bytes.js";
import { expectExactCover } from "../support/inspection.js";

const nothing = new Map();

test("packets are full, and give the world back", () => {
  const packets = pack(worldAt(0), nothing);
  expect(Math.max(...packets.map(({ length }) => length))).toBeLessThanOrEqual(PACKET_BYTES);
  // An entity takes 153 bits at most.
  expect(Math.min(...packets.slice(0, -1).map(({ length }) => length))).toBeGreaterThan(PACKET_BYTES - 20);
  const received = unpack(packets, nothing);
  for (const [id, sent] of worldAt(0)) {
    const position = sent.position.map((each) => expect.closeTo(each, 2));
    expect(received.get(id)).toEqual({ ...sent, position, heading: expect.closeTo(sent.heading, 0) });
  }
});

test("deltas give what whole entities give, in far fewer bytes than those or JSON", () => {
  const held = unpack(pack(worldAt(0), nothing), nothing);
  const whole = pack(worldAt(1), nothing);
  const deltas = pack(worldAt(1), worldAt(0));
  expect(unpack(deltas, held)).toEqual(unpack(whole, nothing));
  expect(concat(deltas).length * 5).toBeLessThan(concat(whole).length);
  expect(concat(whole).length * 6).toBeLessThan(JSON.stringify([...worldAt(1)]).length);
});

test("the inspector explains every bit of a packet by its names", () => {
  const [packet] = pack(worldAt(0), nothing);
  const { fields } = inspectWith((reader) => readPacket(reader, nothing), packet);
  expectExactCover(fields, packet.length);
  expect(new Set(fields.map(({ name }) => name))).toEqual(new Set(["entity", "padding"]));
  expect(fields[1].children.map(({ name }) => name).join()).toBe("id,name,position,heading,health,state,visible");
  expect(fields[1].children[1]).toMatchObject({ value: "unit-1", bitLength: 52 });
});
