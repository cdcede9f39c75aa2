import { checkBoolean } from "./bitio/arguments.js";
import { allowWebAssembly } from "./machine/webassembly.js";

/**
 * Says whether the hot loops may run as WebAssembly, as they do by default. Where it is absent or forbidden they run
 * as JavaScript anyway, with the same results; `false` spares the attempt, which a Content-Security-Policy reports.
 *
 * @example
 * useWebAssembly(false); // before anything is compressed or decompressed
 */
export function useWebAssembly(enabled: boolean): void {
  allowWebAssembly(checkBoolean("enabled", enabled));
}
