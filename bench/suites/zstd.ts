import { ZstdEncoder, zstdCompress } from "bitloom/zstd";
import { libzstdCompress, libzstdDecompress } from "../../support/peers/libzstd.js";
import { seededRandom } from "../../support/random.js";
import { logLines } from "../../support/shapes.js";
import { type BenchFile, type Comparison, type Contender, totalLength } from "../harness.js";
import { samples } from "../samples.js";

type Compress = (input: Uint8Array) => Uint8Array;

const CHUNK_LENGTH = 65536;

/** bitloom's frames carry their default checksum of four bytes. The peer's have none. */
function compare(
  title: string,
  inputs: Uint8Array[],
  level: number,
  dictionary?: Uint8Array,
  ours: Compress = (input) => zstdCompress(input, { level, dictionary }),
): Comparison {
  const contender = (name: string, pack: Compress): Contender => {
    const frames = inputs.map((input) => pack(input));
    if (frames.some((frame, index) => Buffer.compare(libzstdDecompress(frame, { dictionary }), inputs[index]) !== 0)) {
      throw new Error(`${name} is wrong in "${title}"`);
    }
    return { name, run: () => inputs.map((input) => pack(input)), size: totalLength(frames) };
  };
  const theirs: Compress = (input) => libzstdCompress(input, level, dictionary);
  const contenders = [contender("bitloom", ours), contender("@bokuweb/zstd-wasm", theirs)];
  return { title, amount: totalLength(inputs), unit: "B", contenders };
}

function inChunks(input: Uint8Array): Uint8Array {
  const encoder = new ZstdEncoder();
  const pieces: Uint8Array[] = [];
  for (let at = 0; at < input.length; at += CHUNK_LENGTH)
    pieces.push(encoder.push(input.subarray(at, at + CHUNK_LENGTH)));
  return Buffer.concat([...pieces, encoder.finish()]);
}

/** Rows of four 32-bit numbers, in which nearly every match has the distance of one row. */
function numberTable(length: number): Uint8Array {
  const random = seededRandom(1);
  const view = new DataView(new ArrayBuffer(length));
  for (let at = 0; at + 16 <= length; at += 16) {
    const row = [at / 16, random(16), 1e6 + random(3000), random(20) === 0 ? random(1e6) : 7];
    for (const [column, value] of row.entries()) view.setInt32(at + 4 * column, value, true);
  }
  return new Uint8Array(view.buffer);
}

export default function* zstd(files: BenchFile[]): Iterable<Comparison> {
  const inputs = files.map((file) => file.bytes);
  yield compare("zstdCompress, level -5", inputs, -5);
  yield compare("zstdCompress, level 1", inputs, 1);
  yield { ...compare("zstdCompress, level 3", inputs, 3), minSpeedRatio: 1, maxSizeRatio: 1 };
  yield compare("zstdCompress, level 6", inputs, 6);
  yield { ...compare("zstdCompress, level 9", inputs, 9), maxSizeRatio: 1 };
  yield compare("zstdCompress, level 12", inputs, 12);
  yield { ...compare("zstdCompress, level 16", inputs, 16), slow: true };
  yield { ...compare("zstdCompress, level 19", inputs, 19), minSpeedRatio: 0.7, maxSizeRatio: 1, slow: true };
  yield compare("zstdCompress, level 3, 200-byte inputs", samples(inputs, 200), 3);
  const dictionary = logLines(1, 100_000);
  const messages = Array.from({ length: 100 }, (_, index) => logLines(2 + index, 200));
  yield compare("zstdCompress, level 3, 200-byte inputs with a 100 kB dictionary", messages, 3, dictionary);
  yield compare("zstdCompress, level 3, 8 MB of log lines", [logLines(1, 8e6)], 3);
  yield compare("zstdCompress, level 3, 8 MB of binary rows", [numberTable(8e6)], 3);
  yield compare("ZstdEncoder, level 3 in 64 KiB chunks", inputs, 3, undefined, inChunks);
}
