// The optimal parser's kernel: the binary tree, and the two ways through its matches.
import type { Int } from "../../../machine/operations.js";

export { followSteps, weighBackward } from "./backward-parse.kernel.js";
export { beginSpan, carry, collect, setEffort, slideTree, startTree } from "./binary-tree.kernel.js";
export { beginForward, traceBack, weighForward } from "./forward-parse.kernel.js";

export const WORKSPACE_SIZE: Int = 0x1000000;
