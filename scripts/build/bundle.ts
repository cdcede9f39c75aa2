// Joins the modules into a few chunks for each entry point. They load sooner, and V8 folds only those constants that
// are neither imported nor exported.
import { type OutputOptions, type Plugin, rolldown } from "rolldown";
import { chunkNamer } from "./chunks.js";
import { foldedConstants } from "./constants.js";
import { copies } from "./copies.js";
import { entryPoints } from "./entry-points.js";
import { localBindings } from "./local-bindings.js";

interface Extras {
  /** Entry points beside the library's. */
  programs?: string[];
  plugins?: Plugin[];
}

export async function bundle(outputs: OutputOptions[], { programs = [], plugins = [] }: Extras = {}): Promise<void> {
  const paths = [...entryPoints.map(({ path }) => path), ...programs];
  const build = await rolldown({
    input: Object.fromEntries(paths.map((path) => [path, `src/${path}.ts`])),
    plugins: [copies, foldedConstants, localBindings, ...plugins],
    external: [/^node:/, "fast-check"],
    preserveEntrySignatures: "allow-extension",
    platform: "neutral",
    optimization: { inlineConst: { mode: "all", pass: 4 } },
    experimental: { attachDebugInfo: "none" },
  });
  for (const output of outputs) {
    await build.write({
      chunkFileNames: "chunks/[name].js",
      codeSplitting: { groups: [{ name: chunkNamer(), debugName: "chunks" }], includeDependenciesRecursively: false },
      minifyInternalExports: false,
      comments: { annotation: true, jsdoc: false, legal: true },
      strict: output.format === "cjs",
      sourcemapExcludeSources: true,
      ...output,
    });
  }
}
