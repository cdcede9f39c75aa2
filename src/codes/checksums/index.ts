export { adler32 } from "./adler32.js";
export { type CrcParameters, crc } from "./crc.js";
export { crc32 } from "./crc32.js";
export { xxh32 } from "./xxh32.js";
export { Xxh64, xxh64 } from "./xxh64.js";
