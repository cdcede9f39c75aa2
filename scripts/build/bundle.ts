// Joins the modules into a few chunks for each entry point. They load sooner, and V8 folds only those constants that
// are neither imported nor exported.
import { readFileSync } from "node:fs";
import { rolldown } from "rolldown";
import { foldedConstants } from "./constants.js";
import { copies } from "./copies.js";

const { exports, bin } = JSON.parse(readFileSync("package.json", "utf8"));

/** Each entry point's place in dist/ is that of its source in src/. */
const input = Object.fromEntries(
  [...Object.values<string>(exports), bin.bitloom]
    .filter((file) => file.endsWith(".js"))
    .map((file) => file.replace(/^(\.\/)?dist\/|\.js$/g, ""))
    .map((name) => [name, `src/${name}.ts`]),
);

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

export async function bundle(): Promise<void> {
  const build = await rolldown({
    input,
    plugins: [copies, foldedConstants],
    external: [/^node:/, "fast-check"],
    preserveEntrySignatures: "allow-extension",
    platform: "neutral",
    optimization: { inlineConst: { mode: "all", pass: 4 } },
    experimental: { attachDebugInfo: "none" },
  });
  await build.write({
    dir: "dist",
    chunkFileNames: "chunks/[name].js",
    codeSplitting: { groups, includeDependenciesRecursively: false },
    minifyInternalExports: false,
    comments: { annotation: true, jsdoc: false, legal: true },
  });
}
