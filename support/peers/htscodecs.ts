import { createRequire } from "node:module";

interface Codec {
  /** `flags` is 0 or 1 for the order. Its 32 states are not the specification's. */
  encode(data: Buffer, flags: number): Buffer;
  decode(coded: Buffer): Buffer;
}

const require = createRequire(import.meta.url);

/** The JavaScript reference codecs of CRAM. */
export const htscodecs: Record<"4x8" | "Nx16", Codec> = {
  "4x8": require("@jkbonfield/htscodecs/rans.js"),
  Nx16: require("@jkbonfield/htscodecs/rans4x16.js"),
};
