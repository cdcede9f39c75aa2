import { strictEqual } from "node:assert";
import { constants, deflateRawSync, inflateRawSync } from "node:zlib";
import { entropy, histogram } from "bitloom";
import { containers } from "../../support/entropy-containers.js";
import { type BenchFile, type Comparison, totalLength } from "../harness.js";

/** The least speed, as a multiple of native zlib's with Huffman codes only. */
const SPEED_TARGETS: Record<string, number> = { huffman: 1, fse: 0.6, rans: 0.6 };

const TEXT_DECODING_TARGETS: Record<string, number> = { huffman: 2.2, fse: 1.3, rans: 1.1 };

/** The greatest size of lcet10.txt, as a multiple of its order-0 entropy. */
const SIZE_TARGETS: Record<string, number> = { fse: 1.005, rans: 1.002, range: 1.002 };

const NATIVE = "node:zlib, Z_HUFFMAN_ONLY";

const nativeCompress = (bytes: Uint8Array): Uint8Array => deflateRawSync(bytes, { strategy: constants.Z_HUFFMAN_ONLY });

function* againstNative(
  label: string,
  inputs: Uint8Array[],
  targets: Record<string, number>,
  decodingTargets: Record<string, number> = targets,
): Iterable<Comparison> {
  const amount = totalLength(inputs);
  const native = inputs.map(nativeCompress);
  for (const { name, compress, decompress } of containers) {
    const ours = inputs.map((input) => compress(input));
    for (const [index, input] of inputs.entries()) strictEqual(Buffer.compare(decompress(ours[index]), input), 0);
    const shared = { amount, unit: "B", minSpeedRatio: targets[name] };
    yield {
      ...shared,
      title: `${name}: compress${label}`,
      contenders: [
        { name: "bitloom", run: () => inputs.map((input) => compress(input)), size: totalLength(ours) },
        { name: NATIVE, run: () => inputs.map(nativeCompress), size: totalLength(native) },
      ],
    };
    yield {
      ...shared,
      title: `${name}: decompress${label}`,
      minSpeedRatio: decodingTargets[name],
      contenders: [
        { name: "bitloom", run: () => ours.map((coded) => decompress(coded)) },
        { name: NATIVE, run: () => native.map((coded) => inflateRawSync(coded)) },
      ],
    };
  }
}

function* againstEntropy({ name: file, bytes }: BenchFile): Iterable<Comparison> {
  const entropyBytes = (): number => Math.ceil((entropy(histogram(bytes)) * bytes.length) / 8);
  for (const { name, compress } of containers) {
    yield {
      title: `${name}: size of ${file} over its entropy`,
      amount: bytes.length,
      unit: "B",
      maxSizeRatio: SIZE_TARGETS[name],
      slow: true,
      contenders: [
        { name: "bitloom", run: () => compress(bytes), size: compress(bytes).length },
        { name: "order-0 entropy (counting only)", run: entropyBytes, size: entropyBytes() },
      ],
    };
  }
}

export default function* entropySuite(files: BenchFile[]): Iterable<Comparison> {
  const inputs = files.map(({ bytes }) => bytes);
  yield* againstNative(", whole files", inputs, SPEED_TARGETS);
  const short = inputs.flatMap((bytes) => [1, 2, 3].map((part) => bytes.subarray(part * 2000, part * 2000 + 200)));
  if (totalLength(short) > 0) yield* againstNative(", 200-byte inputs", short, {});
  for (const file of files.filter(({ name }) => name === "lcet10.txt")) {
    yield* againstNative(`, ${file.name}`, [file.bytes], {}, TEXT_DECODING_TARGETS);
    yield* againstEntropy(file);
  }
}
