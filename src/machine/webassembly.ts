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

/** Nothing where WebAssembly is absent or forbidden, or lacks SIMD. */
export function compile(base64: string): WebAssembly.Module | undefined {
  if (wasRefused) return undefined;
  try {
    const text = atob(base64);
    const code = new Uint8Array(text.length);
    for (let at = 0; at < code.length; at++) code[at] = text.charCodeAt(at);
    return new WebAssembly.Module(code);
  } catch {
    wasRefused = true;
    return undefined;
  }
}

/** Nothing if the engine has no memory to give. */
export function instantiate<Functions>(module: WebAssembly.Module, size: number): Workspace<Functions> | undefined {
  let memory: WebAssembly.Memory;
  let instance: WebAssembly.Instance;
  try {
    const pages = Math.ceil(size / PAGE_SIZE);
    memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    instance = new WebAssembly.Instance(module, { env: { memory } });
  } catch {
    return undefined;
  }
  return openWorkspace(instance.exports as Functions, memory.buffer);
}
