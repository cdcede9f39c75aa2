import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { compress, compressUsingDict, createCCtx, createDCtx, init } from "@bokuweb/zstd-wasm";
import { Xxh64 } from "bitloom";

/** The compiled library. The package's own `decompress` sizes its output by the first frame's header, unchecked. */
interface Library {
  HEAPU8: Uint8Array<ArrayBuffer>;
  _malloc(size: number): number;
  _free(pointer: number): void;
  _ZSTD_isError(result: number): number;
  _ZSTD_decompress_usingDict(context: number, ...pointersAndSizes: number[]): number;
}

await init();
const require = createRequire(import.meta.url);
const library: Library = require(join(dirname(require.resolve("@bokuweb/zstd-wasm")), "module.js")).Module;
const compressContext = createCCtx();
const decompressContext = createDCtx();

/** libzstd's `ZSTD_error_dstSize_tooSmall`. */
export const OUTPUT_TOO_SMALL = 70;

/** libzstd refused its input. `code` is its `ZSTD_ErrorCode`. */
export class LibzstdError extends Error {
  readonly code: number;

  constructor(code: number) {
    super(`libzstd refused the input with error ${code}`);
    this.code = code;
  }
}

/** One frame, with a content size and without a checksum. */
export function libzstdCompress(data: Uint8Array, level: number = 3, dictionary?: Uint8Array): Uint8Array {
  return dictionary ? compressUsingDict(compressContext, data, dictionary, level) : compress(data, level);
}

export interface LibzstdOptions {
  dictionary?: Uint8Array;
  /** The room for output. Without it, the room grows until the output fits. */
  capacity?: number;
}

/** Decodes every frame, or throws a `LibzstdError`. */
export function libzstdDecompress(frames: Uint8Array, options: LibzstdOptions = {}): Uint8Array<ArrayBuffer> {
  const { dictionary = new Uint8Array(0), capacity } = options;
  for (let room = capacity ?? 2 ** 18 + frames.length * 4; ; room *= 4) {
    const input = library._malloc(frames.length + dictionary.length + room + 1);
    if (input === 0) throw new Error(`libzstd has no memory for ${room} bytes of output`);
    const preset = input + frames.length;
    const output = preset + dictionary.length;
    library.HEAPU8.set(frames, input);
    library.HEAPU8.set(dictionary, preset);
    const places = [output, room, input, frames.length, dictionary.length ? preset : 0, dictionary.length];
    const result = library._ZSTD_decompress_usingDict(decompressContext, ...places);
    const bytes = library._ZSTD_isError(result) ? undefined : library.HEAPU8.slice(output, output + result);
    library._free(input);
    if (bytes) return bytes;
    if (-result !== OUTPUT_TOO_SMALL || capacity !== undefined || room > 2 ** 28) throw new LibzstdError(-result);
  }
}

/** Adds a checksum to a frame of `libzstdCompress`, which has no option for one. libzstd checks it when it decodes. */
export function withChecksum(frame: Uint8Array, content: Uint8Array): Uint8Array<ArrayBuffer> {
  const checked = new Uint8Array(frame.length + 4);
  checked.set(frame);
  checked[4] |= 4; // Content_Checksum_Flag
  new DataView(checked.buffer).setUint32(frame.length, new Xxh64().update(content).digest32(), true);
  return checked;
}
