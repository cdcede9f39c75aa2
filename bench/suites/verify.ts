import { deflateSync, gzipSync } from "node:zlib";
import { gunzip, unzlib } from "bitloom/deflate";
import { verify } from "bitloom/inspect";
import { zstdDecompress } from "bitloom/zstd";
import { libzstdCompress } from "../../support/peers/libzstd.js";
import { type BenchFile, type Comparison, totalLength } from "../harness.js";

type Transform = (bytes: Uint8Array) => Uint8Array;

const CODECS: [title: string, compress: Transform, decompress: Transform][] = [
  ["gzip", gzipSync, gunzip],
  ["zlib", deflateSync, unzlib],
  // Matches are then held against the declared window, for the warning.
  ["zlib with a 4 KiB window", (bytes) => deflateSync(bytes, { windowBits: 12 }), unzlib],
  ["zstd", libzstdCompress, zstdDecompress],
];

export default function* verifySuite(files: BenchFile[]): Iterable<Comparison> {
  for (const [title, compress, decompress] of CODECS) {
    const streams = files.map(({ bytes }) => compress(bytes));
    if (!streams.every((stream) => verify(stream).ok)) throw new Error(`verify refuses valid ${title}`);
    yield {
      title: `verify ${title}`,
      amount: totalLength(files.map(({ bytes }) => bytes)),
      unit: "B",
      minSpeedRatio: 0.5,
      contenders: [
        { name: "bitloom verify", run: () => streams.map((stream) => verify(stream)) },
        { name: `bitloom ${decompress.name}`, run: () => streams.map((stream) => decompress(stream)) },
      ],
    };
  }
}
