export { adler32 } from "./adler32.js";
export { crc32 } from "./crc32.js";
export { Xxh64, xxh64 } from "./xxh64.js";
