import {
  type ContainerOptions,
  fseCompress,
  fseDecompress,
  huffmanCompress,
  huffmanDecompress,
  rangeCompress,
  rangeDecompress,
  ransCompress,
  ransDecompress,
} from "bitloom";

export interface Container {
  name: string;
  compress(data: Uint8Array): Uint8Array;
  decompress(data: Uint8Array, options?: ContainerOptions): Uint8Array;
}

/** The one-call entropy coders, for the tests, benchmarks, fuzz targets and fixtures that go through them all. */
export const containers: Container[] = [
  { name: "huffman", compress: huffmanCompress, decompress: huffmanDecompress },
  { name: "fse", compress: fseCompress, decompress: fseDecompress },
  { name: "rans", compress: ransCompress, decompress: ransDecompress },
  { name: "range", compress: rangeCompress, decompress: rangeDecompress },
  {
    name: "range-adaptive",
    compress: (data) => rangeCompress(data, { model: "adaptive" }),
    decompress: rangeDecompress,
  },
];
