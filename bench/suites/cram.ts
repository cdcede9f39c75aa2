import { compress4x8, compressNx16, decompress4x8, decompressNx16 } from "../../examples/cram-rans.js";
import { htscodecs } from "../../support/peers/htscodecs.js";
import { type BenchFile, type Comparison, totalLength } from "../harness.js";

const CODECS = [
  ["4x8", compress4x8, decompress4x8],
  ["Nx16", compressNx16, decompressNx16],
] as const;

export default function* cram(files: BenchFile[]): Iterable<Comparison> {
  const inputs = files.map(({ bytes }) => Buffer.from(bytes));
  const shared = { amount: totalLength(inputs), unit: "B", minSpeedRatio: 1 };
  for (const [name, compress, decompress] of CODECS) {
    for (const order of [0, 1] as const) {
      const peer = htscodecs[name];
      const ours = (): Uint8Array[] => inputs.map((input) => compress(input, { order }));
      const theirs = (): Buffer[] => inputs.map((input) => peer.encode(input, order));
      const coded = ours().map((bytes) => Buffer.from(bytes));
      if (inputs.some((input, at) => !input.equals(decompress(coded[at])) || !input.equals(peer.decode(coded[at])))) {
        throw new Error(`rANS ${name} of order ${order} is wrong`);
      }
      const title = `examples/cram-rans.ts, ${name} of order ${order}`;
      yield {
        ...shared,
        title: `${title}: compress`,
        contenders: [
          { name: "bitloom", run: ours, size: totalLength(coded) },
          { name: "htscodecs", run: theirs, size: totalLength(theirs()) },
        ],
      };
      yield {
        ...shared,
        title: `${title}: decompress`,
        contenders: [
          { name: "bitloom", run: () => coded.map((bytes) => decompress(bytes)) },
          { name: "htscodecs", run: () => coded.map((bytes) => peer.decode(bytes)) },
        ],
      };
    }
  }
}
