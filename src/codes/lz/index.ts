export { BucketMatchFinder, type BucketOptions } from "./bucket.js";
export { DoubleHashMatchFinder } from "./double-hash.js";
export { GreedyMatchFinder, type GreedyOptions } from "./greedy.js";
export { LazyMatchFinder, type LazyOptions } from "./lazy.js";
export type { MatchFinder, MatchLimits } from "./match-finder.js";
export type { RepeatAwareMatchFinder, RepeatAwareOptions } from "./repeat-aware.js";
export { Sequences } from "./sequences.js";
export { SingleHashMatchFinder } from "./single-hash.js";
