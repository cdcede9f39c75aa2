// What each part of context mixing answers to a fixed stream of bits. fixtures/mixing.json pins it.
import { createHash } from "node:crypto";
import { Counters, HashedContexts, hashContext, Mixer, Refiner, squash, stretch } from "bitloom";
import { seededRandom } from "./random.js";

const STEPS = 30_000;

/** Gives its answers before `bit`, and then learns it. */
type Part = (context: number, bit: number, step: number) => number[];

function counters(limit?: number): Part {
  const part = new Counters(8, { limit });
  return (context, bit) => {
    const probability = part.probabilityOfZero(context);
    part.update(context, bit);
    return [probability];
  };
}

function hashedContexts(symbolWidth: number, tableBits?: number): Part {
  const part = new HashedContexts(3, { tableBits });
  const inputs = new Int32Array(3);
  return (context, bit, step) => {
    if (step % symbolWidth === 0) part.select([context, 0, -(step % 1001)]);
    const known = part.predict(inputs);
    part.update(bit);
    return [known, ...inputs];
  };
}

function mixer(rate?: number): Part {
  const part = new Mixer(3, { contextCount: 8, rate });
  return (context, bit, step) => {
    part.inputs.set([256, (step % 5 ? 700 : -900) * (1 - 2 * bit), ((step * step) % 8191) - 4095]);
    const logit = part.mix(context);
    part.update(bit);
    return [logit];
  };
}

function refiner(shift?: number): Part {
  const part = new Refiner(8, { shift });
  return (context, bit, step) => {
    const probability = part.refine(((step * step) % 7001) - 3500, context);
    part.update(bit);
    return [probability];
  };
}

/** The odds of a 1 go from none in context 0 to certain in context 7. */
function trace(part: Part): { last: string; sha256: string } {
  const random = seededRandom(1);
  const answers = Array.from({ length: STEPS }, (_, step) => {
    const context = random(8);
    return part(context, +(random(7) < context), step);
  });
  return { last: answers.slice(-4).join(" "), sha256: createHash("sha256").update(answers.join(" ")).digest("hex") };
}

export function mixingTraces(): Record<string, { last: string; sha256: string }> {
  return {
    stretch: trace((_context, _bit, step) => [stretch((7 * step) % 65536)]),
    squash: trace((_context, _bit, step) => [squash((step % 7000) - 3500)]),
    hashContext: trace((context, _bit, step) => [hashContext(step * 143_165, -context)]),
    Counters: trace(counters()),
    "Counters, limit 1": trace(counters(1)),
    "Counters, limit 1023": trace(counters(1023)),
    "HashedContexts, 1-bit symbols": trace(hashedContexts(1)),
    "HashedContexts, 11-bit symbols in a full table": trace(hashedContexts(11, 12)),
    Mixer: trace(mixer()),
    "Mixer, rate 255": trace(mixer(255)),
    Refiner: trace(refiner()),
    "Refiner, shift 1": trace(refiner(1)),
  };
}
