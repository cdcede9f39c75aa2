import { deflateWalker, gzipWalker, zlibWalker } from "./deflate/walker.js";
import { jpeg2000Walker } from "./jpeg2000/walker.js";
import type { Format } from "./report.js";
import type { Walker } from "./walker.js";
import { zstdWalker } from "./zstd/walker.js";

/** Each format's walker. */
export const WALKERS: Readonly<Record<Format, Walker>> = {
  deflate: deflateWalker,
  zlib: zlibWalker,
  gzip: gzipWalker,
  zstd: zstdWalker,
  jpeg2000: jpeg2000Walker,
};
