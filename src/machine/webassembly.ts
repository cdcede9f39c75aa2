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

/** Unpadded. Engines' own shells have no `atob`. */
function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array((text.length * 3) >> 2);
  for (let at = 0, bits = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    bits =
      (bits << 6) | (code > 96 ? code - 71 : code > 64 ? code - 65 : code > 47 ? code + 4 : 62 + ((code >> 2) & 1));
    if (at & 3) bytes[(at * 3) >> 2] = bits >> (6 - 2 * (at & 3));
  }
  return bytes;
}

/** Nothing where WebAssembly is absent or forbidden, or lacks SIMD. */
export function compile(base64: string): WebAssembly.Module | undefined {
  if (wasRefused) return undefined;
  try {
    return new WebAssembly.Module(fromBase64(base64));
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
