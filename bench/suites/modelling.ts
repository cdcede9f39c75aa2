// The transforms alone, and the example compressors beside the native tools, where those are installed.
import { strictEqual } from "node:assert";
import { spawnSync } from "node:child_process";
import { crc, xxh32 } from "bitloom";
import * as transforms from "bitloom/transforms";
import * as bzip2 from "../../examples/bzip2.js";
import * as contextMixing from "../../examples/context-mixing.js";
import * as lz4 from "../../examples/lz4.js";
import * as lzma from "../../examples/lzma.js";
import { type BenchFile, type Comparison, type Contender, totalLength } from "../harness.js";

type Step = (bytes: Uint8Array) => Uint8Array;

function tool(command: string, ...flags: string[]): Step | undefined {
  if (spawnSync(command, ["--help"]).error) return undefined;
  return (input) => spawnSync(command, ["-c", ...flags], { input, maxBuffer: 2 ** 30 }).stdout;
}

function* example(
  title: string,
  { compress, decompress }: { compress: Step; decompress: Step },
  [command, ...flags]: string[],
  targets: Pick<Comparison, "minSpeedRatio" | "maxSizeRatio">,
  inputs: Uint8Array[],
): Iterable<Comparison> {
  const compressors: Contender[] = [];
  const decompressors: Contender[] = [];
  const sides = [
    ["bitloom", compress, decompress],
    [`native ${command} ${flags[0]}`, tool(command, ...flags), tool(command, "-d")],
  ] as const;
  for (const [name, pack, unpack] of sides) {
    if (!pack || !unpack) continue;
    const packed = inputs.map((input) => pack(input));
    strictEqual(Buffer.compare(Buffer.concat(packed.map((file) => unpack(file))), Buffer.concat(inputs)), 0);
    compressors.push({ name, run: () => inputs.map((input) => pack(input)), size: totalLength(packed) });
    decompressors.push({ name, run: () => packed.map((file) => unpack(file)) });
  }
  const shared = { amount: totalLength(inputs), unit: "B", slow: true };
  yield { ...shared, ...targets, title: `${title}: compress`, contenders: compressors };
  yield { ...shared, title: `${title}: decompress`, contenders: decompressors };
}

export default function* modellingSuite(files: BenchFile[]): Iterable<Comparison> {
  const inputs = files.map(({ bytes }) => bytes);
  const alone = <T>(title: string, each: T[], step: (input: T) => unknown): Comparison => ({
    title,
    amount: totalLength(inputs),
    unit: "B",
    contenders: [{ name: "bitloom", run: () => each.map((input) => step(input)) }],
  });
  const sorted = inputs.map((input) => transforms.bwt(input));
  yield alone("suffixArray", inputs, transforms.suffixArray);
  yield alone("inverseBwt", sorted, ({ bytes, index }) => transforms.inverseBwt(bytes, index));
  yield alone("moveToFront, after the BWT", sorted, ({ bytes }) => transforms.moveToFront(bytes));
  yield alone("crc of 16 bits", inputs, crc({ width: 16, polynomial: 0x1021 }));
  yield alone("xxh32", inputs, xxh32);
  yield* example("bzip2.ts", bzip2, ["bzip2", "-9"], { maxSizeRatio: 1.01 }, inputs);
  yield* example("lz4.ts", lz4, ["lz4", "-12"], { maxSizeRatio: 1.005 }, inputs);
  yield* example("lzma.ts", lzma, ["xz", "-6", "--format=lzma"], { maxSizeRatio: 1.01 }, inputs);
  yield* example("context-mixing.ts", contextMixing, ["xz", "-6", "-T1"], { minSpeedRatio: 0.333 }, inputs);
}
