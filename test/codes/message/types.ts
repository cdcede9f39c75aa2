// Compiled by types.test.ts, and never run.
import { type Code, eliasGamma, type LsbReader, type LsbWriter, named } from "bitloom";
import * as m from "bitloom/message";

type Equal<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function infers<Expected>(): <C>(
  code: C,
  ...proof: Equal<m.Infer<C>, Expected> extends true ? [] : [never]
) => void;
declare const writer: LsbWriter;
declare const reader: LsbReader;

const player = m.struct({
  id: m.uint(10),
  alive: m.bool,
  state: m.enumeration(["idle", "run"]),
  name: m.optional(m.string({ maxBytes: 32 })),
});
type Player = { id: number; alive: boolean; state: "idle" | "run"; name?: string | undefined };

infers<Player>()(player);
infers<Player[]>()(m.array(player, { maxLength: 4 }));
infers<Player>()(m.delta(m.padded(player), player.read(reader)));
infers<[number, bigint, Uint8Array<ArrayBuffer>]>()(
  m.tuple(eliasGamma, m.bigEndian(m.int64), m.bytes({ fixedBytes: 2 })),
);
infers<{ type: "go"; value: number } | { type: "say"; value: string }>()(m.union({ go: m.int(4), say: m.uuid }));
infers<{ version?: 2 | undefined }>()(m.struct({ version: m.constant(m.uint(4), 2) }));
infers<[number, number, number]>()(m.unitVector());
infers<Date>()(m.mapped(m.uint(48), { encode: (date: Date) => date.getTime(), decode: (time) => new Date(time) }));
infers<Player>()(named("player", player));
infers<{ count: number }>()(m.struct({ count: named("count", eliasGamma) }));
named("pair", m.tuple(m.float32, m.float32)).write(writer, new Float32Array(2));
type Tree = { id: number; children: Tree[] };
infers<Tree>()(m.recursive<Tree>((self) => m.struct({ id: m.uint(8), children: m.array(self, { maxLength: 7 }) })));
// @ts-expect-error: the check itself must be able to fail
infers<string>()(m.bool);

export const asCode: Code<Player> = player;
player.write(writer, { id: 1, alive: true, state: "run" });
// @ts-expect-error: a field is missing
player.write(writer, { id: 1, state: "run" });
// @ts-expect-error: not in the enumeration
player.write(writer, { id: 1, alive: true, state: "fly" });
// @ts-expect-error: the baseline is of another type
m.delta(player, 5);
// @ts-expect-error: two ways to store a length
m.string({ maxBytes: 1, fixedBytes: 1 });
// @ts-expect-error: not a code
m.struct({ id: m.uint });

// Writing takes more than reading gives.
const ship = m.struct({
  heading: m.unitVector(),
  cargo: m.array(m.tuple(m.uint(4), m.bool), { maxLength: 4 }),
  order: m.optional(m.union({ go: m.array(m.int(8), { length: 2 }) })),
  key: m.bytes({ maxBytes: 4 }),
});
declare const key: Uint8Array;
const frozen = { heading: [1, 0, 0], cargo: [[1, true]], order: { type: "go", value: [1, 2] }, key } as const;
ship.write(writer, frozen);
ship.bitLength({ ...frozen, heading: Float32Array.of(1, 0, 0) });
infers<m.Infer<typeof ship>>()(m.delta(ship, frozen));
export const input: m.Input<m.Infer<typeof ship>> = frozen;
export const writeList = <T>(code: Code<T>, list: T[]) => m.array(code, { maxLength: 4 }).write(writer, list);
m.mapped(m.unitVector(), { encode: (vector: Float32Array) => vector, decode: (vector) => Float32Array.from(vector) });
ship.read(reader).cargo.push([1, false]);
export const blob = new Blob([writer.finish(), ship.read(reader).key]);
// @ts-expect-error: a component is missing
ship.write(writer, { ...frozen, heading: [1, 0] });
// @ts-expect-error: the elements are not numbers
ship.write(writer, { ...frozen, cargo: new Uint8Array(2) });
