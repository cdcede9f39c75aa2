// The encoder's workspace:
//
//   TABLE | OUTPUT | the finder and its window | the chunk's sequences | its tokens
import type { Int } from "../../../machine/operations.js";
import { MAX_TOKEN_BYTES } from "./token-stream.kernel.js";
import { TABLE_END } from "./tokens.kernel.js";

export { parseGreedy, slideGreedy, startGreedy } from "../../../codes/lz/finders/greedy.kernel.js";
export { parseLazy, slideLazy, startLazy } from "../../../codes/lz/finders/lazy.kernel.js";
export { putTokens } from "./token-stream.kernel.js";
export { cheapestEnd, countTokens, makeTokens, measureTokens } from "./tokens.kernel.js";

export const OUTPUT: Int = TABLE_END;
/** How many tokens are written at a time. */
export const OUTPUT_TOKENS: Int = 2048;
/** The last word that is stored may begin at the very end of the output. */
export const FINDER: Int = OUTPUT + OUTPUT_TOKENS * MAX_TOKEN_BYTES + 16;

export const WORKSPACE_SIZE: Int = 0x400000;
