import fc from "fast-check";
import { allowWebAssembly } from "../../src/machine/webassembly.js";

allowWebAssembly(process.env.BITLOOM_KERNELS !== "javascript");
fc.configureGlobal({ seed: Number(process.env.BITLOOM_SEED ?? 1951) });
