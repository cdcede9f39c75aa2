import { DecodeError } from "bitloom";
import { compress4x8, compressNx16, decompress4x8, decompressNx16 } from "../../examples/cram-rans.js";
import { type Random, textLikeBytes } from "../../support/random.js";
import { type FuzzTarget, outcome } from "../target.js";

const MAX_OUTPUT_LENGTH = 4096;

/** Few symbols keep the tables of order 1 small. */
const samples = (random: Random): Uint8Array[] =>
  [5, 90, 700].map((length) => textLikeBytes(random, length).map((byte) => byte % 6));

const ORDERS = [0, 1] as const;

export default [
  {
    name: "CRAM rANS 4x8",
    seeds: (random) => samples(random).flatMap((data) => ORDERS.map((order) => compress4x8(data, { order }))),
    check: (input) => !(outcome(() => decompress4x8(input, MAX_OUTPUT_LENGTH)) instanceof DecodeError),
  },
  {
    name: "CRAM rANS Nx16",
    seeds: (random) =>
      samples(random).flatMap((data) =>
        ORDERS.flatMap((order) => [compressNx16(data, { order }), compressNx16(data, { order, states: 32 })]),
      ),
    check: (input) => !(outcome(() => decompressNx16(input, MAX_OUTPUT_LENGTH)) instanceof DecodeError),
  },
] satisfies FuzzTarget[];
