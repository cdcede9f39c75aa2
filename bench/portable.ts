// The comparisons that run on any engine: run.ts bundles this file with its data for `--engine`.
import { useWebAssembly } from "bitloom";
import { deflate, inflate } from "bitloom/deflate";
import { zstdCompress, zstdDecompress } from "bitloom/zstd";
import { deflateSync, inflateSync } from "fflate";
import { decompress } from "fzstd";
import { type Comparison, measure, totalLength } from "./harness.js";

/** Each file is text of one character a byte. */
export interface PortableJob {
  originals: string[];
  deflated: string[];
  frames: string[];
  rounds: number;
  javascript: boolean;
}

declare const JOB: PortableJob;

type Transform = (bytes: Uint8Array) => Uint8Array;

const [originals, deflated, frames] = [JOB.originals, JOB.deflated, JOB.frames].map((texts) =>
  texts.map((text) => Uint8Array.from(text, (letter) => letter.charCodeAt(0))),
);

function compare(title: string, inputs: Uint8Array[], tools: Record<string, Transform>, undo?: Transform): Comparison {
  const contenders = Object.entries(tools).map(([name, tool]) => {
    const outputs = inputs.map((input) => tool(input));
    const decoded = undo ? outputs.map((output) => undo(output)) : outputs;
    if (decoded.some((bytes, index) => bytes.join() !== originals[index].join())) throw new Error(`${name} is wrong`);
    return { name, run: () => inputs.map((input) => tool(input)), size: undo && totalLength(outputs) };
  });
  return { title, amount: totalLength(originals), unit: "B", contenders };
}

useWebAssembly(!JOB.javascript);
const comparisons = [
  compare("inflate", deflated, { bitloom: inflate, fflate: inflateSync }),
  compare("deflate level 6", originals, { bitloom: deflate, fflate: deflateSync }, inflateSync),
  compare("zstdDecompress, level 3", frames, { bitloom: zstdDecompress, fzstd: decompress }),
  compare("zstdCompress, level 3", originals, { bitloom: zstdCompress }, decompress),
];
console.log(JSON.stringify(comparisons.map((comparison) => measure("engine", comparison, JOB.rounds))));
