import fc from "fast-check";

fc.configureGlobal({ seed: Number(process.env.BITLOOM_SEED ?? 1951) });
