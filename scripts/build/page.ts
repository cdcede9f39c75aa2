import { buildSync } from "esbuild";

const BROWSER = "src/inspect/render/page/browser";

/** The script and the style of the inspector's page. */
export function buildPage(): void {
  const entryPoints = [`${BROWSER}/page.ts`, `${BROWSER}/page.css`];
  buildSync({ entryPoints, bundle: true, minify: true, target: "es2022", outdir: "dist/chunks/assets" });
}
