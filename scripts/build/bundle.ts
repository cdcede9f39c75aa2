// Joins the modules into a few chunks for each entry point. They load sooner, and V8 folds only those constants that
// are neither imported nor exported.
import { type OutputOptions, type Plugin, rolldown } from "rolldown";
import { foldedConstants } from "./constants.js";
import { copies } from "./copies.js";
import { entryPoints } from "./entry-points.js";

/** A module's chunk is named after the first of these folders that holds it. A chunk imports only from earlier ones. */
const CHUNKS: Record<string, RegExp> = {
  bitio: /src.(machine|bitio|codes.(?!named)\w+\.ts)/,
  checksums: /src.codes.checksums/,
  integer: /src.codes.integer/,
  entropy: /src.codes.entropy/,
  lz: /src.codes.lz/,
  codec: /src.formats.codec/,
  deflate: /src.formats.deflate/,
  zstd: /src.formats.zstd/,
  jpeg2000: /src.formats.jpeg2000/,
  inspect: /src.inspect/,
};

const groups = Object.entries(CHUNKS).map(([name, folder]) => ({
  name,
  test: (id: string) => folder.test(id) && !id.endsWith("index.ts"),
}));

interface Extras {
  /** Entry points beside the library's. */
  programs?: string[];
  plugins?: Plugin[];
}

export async function bundle(outputs: OutputOptions[], { programs = [], plugins = [] }: Extras = {}): Promise<void> {
  const paths = [...entryPoints.map(({ path }) => path), ...programs];
  const build = await rolldown({
    input: Object.fromEntries(paths.map((path) => [path, `src/${path}.ts`])),
    plugins: [copies, foldedConstants, ...plugins],
    external: [/^node:/, "fast-check"],
    preserveEntrySignatures: "allow-extension",
    platform: "neutral",
    optimization: { inlineConst: { mode: "all", pass: 4 } },
    experimental: { attachDebugInfo: "none" },
  });
  for (const output of outputs) {
    await build.write({
      chunkFileNames: "chunks/[name].js",
      codeSplitting: { groups, includeDependenciesRecursively: false },
      minifyInternalExports: false,
      comments: { annotation: true, jsdoc: false, legal: true },
      strict: output.format === "cjs",
      sourcemapExcludeSources: true,
      ...output,
    });
  }
}
