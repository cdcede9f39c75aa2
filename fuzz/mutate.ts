import type { Random } from "../support/random.js";

const EDGE_BYTES = [0x00, 0x01, 0x7f, 0x80, 0xfe, 0xff];

function splice(bytes: Uint8Array, at: number, removed: number, inserted: ArrayLike<number>): Uint8Array {
  const tail = bytes.subarray(at + removed);
  const result = new Uint8Array(at + inserted.length + tail.length);
  result.set(bytes.subarray(0, at));
  result.set(inserted, at);
  result.set(tail, at + inserted.length);
  return result;
}

function mutateOnce(bytes: Uint8Array, seeds: readonly Uint8Array[], random: Random): Uint8Array {
  // Headers and tables come first and hold most of the rules, so half the edits lean towards the front.
  const at = random(2) === 0 ? random(bytes.length) : random(1 + random(Math.min(bytes.length, 160)));
  const span = 1 + random(1 + random(16));
  switch (random(12)) {
    case 0:
      return bytes.slice(0, random(bytes.length));
    case 1:
      return splice(bytes, at, span, []);
    case 2:
      return splice(bytes, random(bytes.length + 1), 0, bytes.subarray(at, at + span));
    case 3: {
      const other = seeds[random(seeds.length)];
      const from = random(2) === 0 ? 0 : random(other.length);
      return splice(bytes, random(2) === 0 ? bytes.length : at, bytes.length, other.subarray(from));
    }
    case 4: {
      const count = 1 + random(4);
      return splice(bytes, at, count, new Uint8Array(count).fill(EDGE_BYTES[random(EDGE_BYTES.length)]));
    }
    case 5:
      return splice(bytes, at, 1, [random(256)]);
    case 6:
      return splice(bytes, at, 1, [bytes[at] + random(9) - 4]);
    default:
      return splice(bytes, at, 1, [bytes[at] ^ (1 << random(8))]);
  }
}

/** One of `seeds`, after one to four edits. */
export function mutate(seeds: readonly Uint8Array[], random: Random): Uint8Array {
  let bytes = seeds[random(seeds.length)];
  for (let edits = 1 + random(1 + random(4)); edits > 0; edits--) bytes = mutateOnce(bytes, seeds, random);
  return bytes;
}
