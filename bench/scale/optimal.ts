// The optimal parser, in zstd's top levels and under a caller's costs. It is slow, so it gets a tenth of each size.
import { expandSequences, type FindMatchesOptions, findMatches } from "bitloom/lz";
import { zstdCompress } from "bitloom/zstd";
import { libzstdDecompress } from "../../support/peers/libzstd.js";
import { SHAPES } from "../../support/shapes.js";
import type { ScaleCase } from "../scale-run.js";

type RoundTrip = (data: Uint8Array) => Uint8Array;

const zstd =
  (level: number): RoundTrip =>
  (data) =>
    libzstdDecompress(zstdCompress(data, { level }), { capacity: data.length });

const parse =
  (options: FindMatchesOptions): RoundTrip =>
  (data) => {
    const sequences = findMatches(data, options);
    return expandSequences(sequences, sequences.gatherLiterals(data));
  };

const oddDistances = {
  literalCost: () => 9,
  lengthCost: () => 5,
  distanceCost: (distance: number) => (distance % 2 === 0 ? Infinity : 15),
};

const ROUND_TRIPS = {
  "zstd level 13": zstd(13),
  "zstd level 19": zstd(19),
  "zstd level 22": zstd(22),
  "learned costs with repeats": parse({ strategy: "optimal", minMatch: 2, recentDistances: [1, 2, 3, 4] }),
  "forbidden distances": parse({ costs: oddDistances, minDistance: 300 }),
};

export default Object.entries(ROUND_TRIPS).flatMap(([name, roundTrip]) =>
  Object.entries(SHAPES).map(
    ([shape, make]): ScaleCase => ({
      name: `${name}, a tenth: ${shape}`,
      prepare(size) {
        const data = make(Math.ceil(size / 10));
        return () => {
          if (Buffer.compare(roundTrip(data), data) !== 0) throw new Error("other bytes came back");
        };
      },
    }),
  ),
);
