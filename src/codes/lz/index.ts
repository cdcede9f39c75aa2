export { GreedyMatchFinder, type GreedyOptions } from "./greedy.js";
export { LazyMatchFinder, type LazyOptions } from "./lazy.js";
export type { MatchFinder, MatchLimits } from "./match-finder.js";
export { Sequences } from "./sequences.js";
