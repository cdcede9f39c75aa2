import { strictEqual } from "node:assert";
import {
  bwt,
  byteShuffle,
  deltas,
  inverseBwt,
  inverseByteShuffle,
  inverseDeltas,
  inverseMoveToFront,
  inverseRunLengths,
  moveToFront,
  runLengths,
} from "bitloom/transforms";
import { SHAPES } from "../../support/shapes.js";
import type { ScaleCase } from "../scale-run.js";

type Shape = (length: number) => Uint8Array;

const shapes: Record<string, Shape> = {
  ...SHAPES,
  "a run, but for its last byte": (length) => new Uint8Array(length).fill(1, 0, -1),
  // Every second suffix is LMS at every level, so the sort recurses as deep as it can.
  "the ruler sequence": (length) => new Uint8Array(length).map((_, at) => Math.clz32(~at & (at + 1))),
  "every byte in turn": (length) => new Uint8Array(length).map((_, at) => at),
};

function bothWays(name: string, shapeNames: string[], thereAndBack: (data: Uint8Array) => Uint8Array): ScaleCase[] {
  return shapeNames.map((shape) => ({
    name: `${name}, both ways: ${shape}`,
    prepare(size) {
      const data = shapes[shape](size);
      return () => strictEqual(Buffer.compare(thereAndBack(data), data), 0);
    },
  }));
}

export default [
  ...(["suffix", "rotation"] as const).flatMap((form) =>
    bothWays(`${form} BWT`, Object.keys(shapes), (data) => {
      const { bytes, index } = bwt(data, { form });
      return inverseBwt(bytes, index, { form });
    }),
  ),
  ...bothWays("move-to-front", ["every byte in turn"], (data) => inverseMoveToFront(moveToFront(data))),
  ...bothWays("run lengths", ["one long run", "period 3"], (data) => {
    const { values, lengths } = runLengths(data);
    return inverseRunLengths(values, lengths);
  }),
  ...bothWays("deltas", ["random bytes"], (data) => inverseDeltas(deltas(data))),
  ...bothWays("byte shuffle by 4,096", ["random bytes"], (data) => inverseByteShuffle(byteShuffle(data, 4096), 4096)),
];
