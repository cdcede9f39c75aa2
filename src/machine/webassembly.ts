import { openWorkspace, type Workspace } from "./workspace.js";

const PAGE_SIZE = 65536;

let isAllowed = true;
/** One refusal stands for all kernels, so that a Content-Security-Policy reports only once. */
let wasRefused = false;

/** See `useWebAssembly`, which checks its argument. */
export function allowWebAssembly(allowed: boolean): void {
  isAllowed = allowed;
}

export function triesWebAssembly(): boolean {
  return isAllowed;
}

/** Hexadecimal is longer than base64, but shorter once gzipped, as its repeats stay aligned. */
function fromHex(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length / 2);
  for (let at = 0; at < bytes.length; at++) {
    const high = text.charCodeAt(2 * at);
    const low = text.charCodeAt(2 * at + 1);
    bytes[at] = ((high > 96 ? high - 87 : high - 48) << 4) | (low > 96 ? low - 87 : low - 48);
  }
  return bytes;
}

/** Nothing where WebAssembly is absent or forbidden, or lacks SIMD. */
export function compile(hex: string): WebAssembly.Module | undefined {
  if (wasRefused) return undefined;
  try {
    return new WebAssembly.Module(fromHex(hex));
  } catch {
    wasRefused = true;
    return undefined;
  }
}

/** Nothing if the engine has no memory to give. */
export function instantiate<Functions>(module: WebAssembly.Module, size: number): Workspace<Functions> | undefined {
  try {
    const pages = Math.ceil(size / PAGE_SIZE);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    return openWorkspace(new WebAssembly.Instance(module, { env: { memory } }).exports as Functions, memory.buffer);
  } catch {
    return undefined;
  }
}
