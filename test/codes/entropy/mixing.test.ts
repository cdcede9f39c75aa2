import { readFileSync } from "node:fs";
import { Counters, HashedContexts, hashContext, Mixer, Refiner, squash, stretch } from "bitloom";
import { describe, expect, test } from "vitest";
import { historyTables } from "../../../src/codes/entropy/mixing/histories.js";
import { mixingTraces } from "../../../support/mixing-traces.js";
import { seededRandom } from "../../../support/random.js";

const upTo = (count) => [...new Array(count).keys()];

test("every part answers as it did when it was released", () => {
  expect(mixingTraces()).toEqual(JSON.parse(readFileSync("fixtures/mixing.json", "utf8")));
});

test("squash is the logistic function, rounded, and stretch its inverse", () => {
  const exact = (logit) => Math.min(65535, Math.max(1, Math.round(65536 / (1 + Math.exp(-logit / 256)))));
  expect(upTo(8000).filter((index) => squash(index - 4000) !== exact(index - 4000))).toEqual([]);
  const errorAt = (probability) => stretch(probability) - 256 * Math.log(probability / (65536 - probability));
  expect(Math.max(...upTo(4080).map((step) => Math.abs(errorAt(16 * step + 136))))).toBeLessThan(2);
  expect([stretch(0), stretch(32768), stretch(49152), stretch(65535)]).toEqual([-2292, 1, 282, 2292]);
});

describe("Counters", () => {
  test.each([1, 30, 1023])("follow their rule, with the limit %i", (limit) => {
    const random = seededRandom(limit);
    const counters = new Counters(2, { limit });
    let worst = 0;
    for (let seen = 0, exact = 0.5; seen < 3000; seen++) {
      const bit = +(random(10) < 3);
      counters.update(1, bit);
      exact += (1 - bit - exact) / (Math.min(seen, limit) + 1.5);
      worst = Math.max(worst, Math.abs(counters.probabilityOfZero(1) / 65536 - exact));
    }
    expect(worst).toBeLessThan(0.001);
    expect(counters.probabilityOfZero(0)).toBe(32768);
  });

  test.each([1, 1023])("come close to certainty and never reach it, with the limit %i", (limit) => {
    const counters = new Counters(2, { limit });
    for (let step = 0; step < 20_000; step++) counters.update(step & 1, step & 1);
    expect([counters.probabilityOfZero(0) >> 1, counters.probabilityOfZero(1)]).toEqual([32767, 1]);
  });
});

describe("HashedContexts", () => {
  /** Codes a symbol of 12 bits. Returns each context's bits as it expected them, and the least that `predict` gave. */
  function code(model, contexts, symbol) {
    const inputs = new Int32Array(contexts.length);
    const expected = contexts.map(() => 0);
    let known = Infinity;
    model.select(contexts);
    for (let shift = 11; shift >= 0; shift--) {
      known = Math.min(known, model.predict(inputs));
      for (const [index, logit] of inputs.entries()) expected[index] |= +(logit < 0) << shift;
      model.update((symbol >> shift) & 1);
    }
    return { expected, known };
  }

  test("remember what followed each context, in each place apart", () => {
    const model = new HashedContexts(2);
    expect(code(model, [7, 2 ** 32 - 1], 0xabc).known).toBe(0);
    expect(code(model, [-1, 7], 0x123).known).toBe(0);
    expect(code(model, [7, -1], 0xabc)).toEqual({ expected: [0xabc, 0xabc], known: 2 });
    expect(code(model, [-1, 99], 0x123)).toMatchObject({ expected: { 0: 0x123 }, known: 1 });
  });

  test("keep a common context when rare ones fill the table", () => {
    const model = new HashedContexts(1, { tableBits: 10 });
    for (let step = 0; step < 20; step++) code(model, [0], 0x5a5);
    for (let context = 1; context <= 100; context++) code(model, [context], context);
    expect(code(model, [0], 0x5a5)).toEqual({ expected: [0x5a5], known: 1 });
    expect(code(model, [1], 1).known).toBe(0);
  });

  test("have histories that fit a byte, and never become empty again", () => {
    const { next, probabilities } = historyTables();
    const count = probabilities.indexOf(0);
    expect([count > 200, Math.max(...next), next.indexOf(0)]).toEqual([true, count - 1, 2 * count]);
  });
});

test("a Mixer learns, in each context, which input to trust", () => {
  const random = seededRandom(1);
  const mixer = new Mixer(2, { contextCount: 2 });
  for (let step = 0; step < 20_000; step++) {
    const context = step & 1;
    mixer.inputs.set([random(1200) - 600, random(1200) - 600]);
    mixer.mix(context);
    mixer.update(+(random(65536) >= squash(mixer.inputs[context])));
  }
  mixer.inputs.set([500, -500]);
  expect([mixer.mix(0) / 500, mixer.mix(1) / 500].map(Math.round)).toEqual([1, -1]);
  mixer.inputs.set([4095, -4095]);
  expect([mixer.mix(0), mixer.mix(1)]).toEqual([3071, -3071]);
});

test("a Refiner starts as squash, and learns what a logit means in each context", () => {
  const refiner = new Refiner(3);
  for (let step = 0; step < 4000; step++) {
    refiner.refine(512, 1);
    refiner.update(+(step % 4 > 0));
  }
  expect(refiner.refine(512, 1) / 65536).toBeCloseTo(0.25, 1);
  expect([refiner.refine(512, 2), refiner.refine(-256, 1)]).toEqual([squash(512), squash(-256)]);
  expect(refiner.refine(128)).toBe((squash(0) + squash(256)) >> 1);
  expect([refiner.refine(2 ** 31 - 1, 2), refiner.refine(-(2 ** 31))]).toEqual([65535, 1]);
});

test.each([
  [() => stretch(65536), "probability must be an integer from 0 to 65535"],
  [() => squash(0.5), "logit"],
  [() => hashContext(0, 2 ** 32), "value"],
  [() => hashContext("0", 0), "hash"],
  [() => new Counters(2, { limit: 1024 }), "limit"],
  [() => new Counters(2).probabilityOfZero(2), "context must be an integer from 0 to 1, got 2"],
  [() => new Counters(2).update(-1, 0), "context"],
  [() => new Counters(2).update(0, 2), "bit"],
  [() => new HashedContexts(0), "count"],
  [() => new HashedContexts(1, { tableBits: 29 }), "tableBits"],
  [() => new HashedContexts(2).select([1]), "contexts.length must be 2, got 1"],
  [() => new HashedContexts(1).select([Number.NaN]), "each context"],
  [() => new HashedContexts(2).predict(new Int32Array(1)), "inputs.length must be at least 2, got 1"],
  [() => new HashedContexts(2).predict(), "inputs must be"],
  [() => new HashedContexts(1).update(true), "bit"],
  [() => new Mixer(2, { rate: 0 }), "rate"],
  [() => new Mixer(2).mix(1), "context"],
  [() => new Mixer(2).update(), "bit"],
  [() => new Refiner(1, { shift: 11 }), "shift"],
  [() => new Refiner(1).refine(0, 1), "context"],
  [() => new Refiner(1).update(-1), "bit"],
])("mistake %# is named", (mistake, message) => {
  expect(mistake).toThrow(message);
});
