export * from "./bitio/index.js";
export * from "./codes/checksums/index.js";
export { atomic, type Code } from "./codes/code.js";
export * from "./codes/entropy/index.js";
export * from "./codes/integer/index.js";
export { labelled, named } from "./codes/named.js";
export { useWebAssembly } from "./use-webassembly.js";
