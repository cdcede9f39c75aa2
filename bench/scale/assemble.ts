import { DecodeError } from "bitloom";
import { assemble, disassemble, type Plan } from "bitloom/inspect";
import { deflateOf, zstdBomb } from "../../support/plans.js";
import type { ScaleCase } from "../scale-run.js";

/** A plan holds less than a decoder takes, so each case has one item for so many bytes of the size. */
function roundTrip(name: string, bytesPerItem: number, plan: (repeat: number) => Plan): ScaleCase {
  return {
    name: `assemble and disassemble: ${name}`,
    prepare(size) {
      const bytes = assemble(plan(Math.ceil(size / bytesPerItem)));
      return () => {
        if (Buffer.compare(assemble(disassemble(bytes)), bytes) !== 0) throw new Error(`${name}: other bytes`);
      };
    },
  };
}

function refused(name: string, prepare: (size: number) => () => unknown): ScaleCase {
  return {
    name,
    prepare(size) {
      const run = prepare(size);
      return () => {
        try {
          run();
        } catch (error) {
          if ((error instanceof RangeError || error instanceof DecodeError) && /at most/.test(error.message)) return;
          throw error;
        }
        throw new Error(`${name}: accepted`);
      };
    },
  };
}

const tables = { Offset_Table: { Accuracy_Log: 8 }, Match_Length_Table: { Accuracy_Log: 9 } };

export default [
  roundTrip("short matches", 100, (repeat) => ({
    format: "deflate",
    blocks: [{ tokens: ["a", { repeat, of: [[3, 1]] }] }],
  })),
  roundTrip("empty dynamic blocks", 4000, (repeat) => ({
    format: "deflate",
    blocks: [{ repeat, of: [{ BTYPE: "dynamic" }] }],
  })),
  roundTrip("gzip members with header CRCs", 2000, (repeat) => ({
    format: "gzip",
    members: [{ repeat, of: [{ FHCRC: 1, blocks: [{}] }] }],
  })),
  roundTrip("zstd blocks with new tables", 10_000, (repeat) => ({
    format: "zstd",
    frames: [
      {
        blocks: [
          { repeat, of: [{ Literals_Block_Type: "compressed", literals: "ab", ...tables, sequences: [[2, 3, 1]] }] },
        ],
      },
    ],
  })),
  refused(
    "assemble: repeats of repeats",
    (size) => () => deflateOf({ tokens: [{ repeat: size, of: [{ repeat: size, of: ["a"] }] }] }),
  ),
  refused("disassemble: a bomb", (size) => {
    const bomb = zstdBomb(2 ** 17, size * 1000);
    return () => disassemble(bomb);
  }),
] satisfies ScaleCase[];
