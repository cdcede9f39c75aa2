import fc, { type Arbitrary } from "fast-check";

/** One fault, drawn before the bytes that it is done to are known. */
export interface Damage {
  kind: "flip" | "change" | "add" | "drop" | "cut";
  /** Counts round the bytes. */
  place: number;
  value: number;
}

export function damages(maxPlace: number): Arbitrary<Damage> {
  const kind = fc.constantFrom("flip", "change", "add", "drop", "cut");
  return fc.record({ kind, place: fc.nat(maxPlace), value: fc.nat(255) });
}

/** A copy of `source` that differs from it, and how. */
export function damaged(source: Uint8Array, { kind, place, value }: Damage): [Uint8Array<ArrayBuffer>, string] {
  const adds = kind === "add" || source.length === 0;
  const at = place % (source.length + (adds ? 1 : 0));
  const spliced = (dropped: number, ...added: number[]): Uint8Array<ArrayBuffer> => {
    const result = new Uint8Array(source.length - dropped + added.length);
    result.set(source.subarray(0, at));
    result.set(added, at);
    result.set(source.subarray(at + dropped), at + added.length);
    return result;
  };
  if (adds) return [spliced(0, value), `byte ${at} was added`];
  if (kind === "drop") return [spliced(1), `byte ${at} was dropped`];
  if (kind === "cut") return [source.slice(0, at), `it was cut before byte ${at}`];
  const change = kind === "flip" ? 1 << (value & 7) : 1 + (value % 255);
  return [spliced(1, source[at] ^ change), `byte ${at} was 0x${source[at].toString(16).padStart(2, "0")}`];
}
