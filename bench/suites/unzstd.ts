import { Xxh64 } from "bitloom";
import { ZstdDecoder, zstdDecompress } from "bitloom/zstd";
import { Decompress, decompress } from "fzstd";
import { libzstdCompress, libzstdDecompress, withChecksum } from "../../support/peers/libzstd.js";
import { type BenchFile, type Comparison, type Contender, totalLength } from "../harness.js";
import { samples } from "../samples.js";

type Decode = (frame: Uint8Array, length: number) => Uint8Array[];

const CHUNK_LENGTH = 65536;

function pushChunks(frame: Uint8Array, push: (chunk: Uint8Array, isLast: boolean) => void): void {
  for (let at = 0; at < frame.length; at += CHUNK_LENGTH) {
    push(frame.subarray(at, at + CHUNK_LENGTH), at + CHUNK_LENGTH >= frame.length);
  }
}

const ONE_CALL: Record<string, Decode> = {
  bitloom: (frame) => [zstdDecompress(frame)],
  fzstd: (frame) => [decompress(frame)],
  "libzstd (wasm)": (frame, capacity) => [libzstdDecompress(frame, { capacity })],
};

const STREAMING: Record<string, Decode> = {
  bitloom(frame) {
    const pieces: Uint8Array[] = [];
    const decoder = new ZstdDecoder();
    pushChunks(frame, (chunk, isLast) => {
      decoder.push(chunk);
      if (isLast) decoder.end();
      pieces.push(...decoder);
    });
    return pieces;
  },
  fzstd(frame) {
    const pieces: Uint8Array[] = [];
    const decoder = new Decompress((piece) => pieces.push(piece));
    pushChunks(frame, (chunk, isLast) => decoder.push(chunk, isLast));
    return pieces;
  },
};

function compare(
  title: string,
  inputs: Uint8Array[],
  pack: (input: Uint8Array) => Uint8Array,
  decoders: Record<string, Decode> = ONE_CALL,
): Comparison {
  const frames = inputs.map(pack);
  const contenders = Object.entries(decoders).map(([name, decode]): Contender => {
    const run = (): Uint8Array[][] => frames.map((frame, index) => decode(frame, inputs[index].length));
    if (run().some((pieces, index) => !Buffer.concat(pieces).equals(inputs[index])))
      throw new Error(`${name} is wrong in "${title}"`);
    return { name, run };
  });
  return { title, amount: totalLength(inputs), unit: "B", contenders };
}

export default function* unzstd(files: BenchFile[]): Iterable<Comparison> {
  const inputs = files.map((file) => file.bytes);
  const level3 = (input: Uint8Array): Uint8Array => libzstdCompress(input, 3);
  const checked = (input: Uint8Array): Uint8Array => withChecksum(level3(input), input);
  yield { ...compare("zstdDecompress, level 3", inputs, level3), minSpeedRatio: 1.15 };
  yield compare("zstdDecompress, level 3 with a checksum, which fzstd skips", inputs, checked);
  yield compare("zstdDecompress, level 19", inputs, (input) => libzstdCompress(input, 19));
  yield compare("zstdDecompress, 200-byte inputs", samples(inputs, 200), level3);
  yield compare("zstdDecompress, 4 KiB inputs", samples(inputs, 4096), level3);
  yield compare("ZstdDecoder, level 3 in 64 KiB chunks", inputs, level3, STREAMING);
  const hash = (): number[] => inputs.map((input) => new Xxh64().update(input).digest32());
  yield { title: "XXH64", amount: totalLength(inputs), unit: "B", contenders: [{ name: "bitloom", run: hash }] };
}
