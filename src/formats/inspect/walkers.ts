import type { Format } from "./report.js";
import type { Walker } from "./walker.js";

/** Each format's walker. */
export const WALKERS: Partial<Record<Format, Walker>> = {
  // deflate, zlib, gzip
  // zstd
  // jpeg2000
};
