// Sizes on many kinds of data, beside zlib and libzstd: the total, and the kind on which bitloom does worst.
import { deflateRawSync, inflateRawSync } from "node:zlib";
import { deflate } from "bitloom/deflate";
import { zstdCompress } from "bitloom/zstd";
import { allowedSize, type DataKind, dataKinds } from "../../support/data-kinds.js";
import { libzstdCompress, libzstdDecompress } from "../../support/peers/libzstd.js";
import { type Comparison, type Contender, totalLength } from "../harness.js";

type Pack = (bytes: Uint8Array, level: number) => Uint8Array;

interface Format {
  name: string;
  levels: number[];
  ours: Pack;
  referenceName: string;
  reference: Pack;
  unpack(bytes: Uint8Array): Uint8Array;
}

const FORMATS: Format[] = [
  {
    name: "deflate",
    levels: [1, 6, 9],
    ours: (bytes, level) => deflate(bytes, { level }),
    referenceName: "node:zlib (native)",
    reference: (bytes, level) => deflateRawSync(bytes, { level }),
    unpack: inflateRawSync,
  },
  {
    name: "zstd",
    levels: [1, 3, 9, 19],
    ours: (bytes, level) => zstdCompress(bytes, { level, checksum: false }),
    referenceName: "libzstd (WebAssembly)",
    reference: libzstdCompress,
    unpack: libzstdDecompress,
  },
];

/** `sizes` is given the size of each kind, once the comparison has been run and the reference has read the output. */
function compare(title: string, format: Format, level: number, kinds: DataKind[], sizes: number[][]): Comparison {
  const contender = (name: string, pack: Pack): Contender => {
    let outputs: Uint8Array[] = [];
    return {
      name,
      run() {
        outputs = kinds.map(({ bytes }) => pack(bytes, level));
        return outputs;
      },
      get size() {
        const wrong = kinds.find(({ bytes }, index) => Buffer.compare(format.unpack(outputs[index]), bytes) !== 0);
        if (wrong) throw new Error(`${name} wrote a stream that does not hold the ${wrong.name}`);
        sizes.push(outputs.map((output) => output.length));
        return totalLength(outputs);
      },
    };
  };
  return {
    title: `${format.name} level ${level}, ${title}`,
    amount: totalLength(kinds.map((kind) => kind.bytes)),
    unit: "B",
    contenders: [contender("bitloom", format.ours), contender(format.referenceName, format.reference)],
    slow: true,
  };
}

export default function* (): Generator<Comparison> {
  const kinds = dataKinds();
  for (const format of FORMATS) {
    for (const level of format.levels) {
      const sizes: number[][] = [];
      yield { ...compare(`${kinds.length} kinds of data`, format, level, kinds, sizes), maxSizeRatio: 1 };
      if (sizes.length === 0) continue;
      const [ours, reference] = sizes;
      const allowed = kinds.map(({ bytes }, index) => allowedSize(reference[index], bytes.length));
      const shares = allowed.map((size, index) => ours[index] / size);
      const worst = shares.indexOf(Math.max(...shares));
      const comparison = compare(`worst kind: ${kinds[worst].name}`, format, level, [kinds[worst]], []);
      yield { ...comparison, maxSizeRatio: allowed[worst] / reference[worst] };
    }
  }
}
