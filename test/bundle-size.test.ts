import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";

function bundle(contents) {
  const stdin = { contents, resolveDir: "." };
  return buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles[0].contents;
}

test.each([
  ["LsbWriter", "bitloom", 4000],
  ["inflate", "bitloom/deflate", 11_000],
  ["zstdDecompress", "bitloom/zstd", 18_000],
])("%s from %s is under %i bytes, minified and gzipped", (name, entry, limit) => {
  expect(gzipSync(bundle(`export { ${name} } from "${entry}";`)).length).toBeLessThan(limit);
});
