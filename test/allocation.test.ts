import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

// The built package in a process of its own, compiled at once and with a young generation too large to be collected.
function bytesPerCall(program) {
  const measure = `
    const repeat = () => { for (let call = 0; call < 200000; call++) work(); };
    for (let round = 0; round < 2; round++) repeat();
    gc();
    const before = process.memoryUsage().heapUsed;
    repeat();
    console.log((process.memoryUsage().heapUsed - before) / 200000);`;
  const flags = ["--expose-gc", "--min-semi-space-size=64", "--no-concurrent-recompilation", "--input-type=module"];
  return Number(execFileSync(process.execPath, [...flags, "-e", program + measure], { encoding: "utf8" }));
}

test("the measurement sees an allocation", () => {
  expect(bytesPerCall("let kept; const work = () => { kept = [Math.random()]; };")).toBeGreaterThan(16);
});

test.each(["Lsb", "Msb", "Stuffed"])("%s fields allocate nothing", (order) => {
  const program = `
    import { ${order}Writer as Writer, ${order}Reader as Reader } from "bitloom";
    const buffer = new Uint8Array(64), few = new Uint8Array(4), writer = new Writer({ buffer }), reader = new Reader(buffer);
    const work = () => {
      writer.reset(); writer.writeBits(5, 3); writer.writeSigned(-9, 30); writer.writeBytes(few); writer.align();
      reader.reset(); reader.readBits(3); reader.readSigned(30); reader.readBytes(few); reader.align();
    };`;
  expect(bytesPerCall(program)).toBeLessThan(2);
});

test("writing a message's numeric fields allocates nothing", () => {
  const program = `
    import { LsbWriter } from "bitloom";
    import * as m from "bitloom/message";
    const code = m.struct({
      id: m.uint(32), alive: m.bool, health: m.ranged(0, 100), x: m.float32, y: m.float64, z: m.float16,
      heading: m.quantized(0, 360, 10), rate: m.littleEndian(m.fixedPoint(8, 8)), score: m.compactInt(6),
      time: m.uint64, boost: m.optional(m.float32), at: m.tuple(m.float32, m.float32),
      trail: m.array(m.float32, { maxLength: 3 }), facing: m.unitVector(), speed: m.directionAndLength(),
    });
    const value = {
      id: 4e9, alive: true, health: 7, x: 1.5, y: 2.5, z: 3.5, heading: 99.9, rate: 29.97, score: -5e12,
      time: 2n ** 63n, boost: 0.25, at: [0.1, 0.2], trail: [0.3, 0.4], facing: [0.6, 0, 0.8], speed: [1.5, 2, 3],
    };
    const writer = new LsbWriter({ buffer: new Uint8Array(200) });
    const work = () => { writer.reset(); code.write(writer, value); };`;
  expect(bytesPerCall(program)).toBeLessThan(2);
});
