import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const entryPoints: Record<string, string> = JSON.parse(
  readFileSync(new URL("package.json", import.meta.url), "utf8"),
).exports;

// Tests name the public entry points and get their sources, so public and internal imports share classes.
const alias = Object.entries(entryPoints).map(([subpath, built]) => ({
  find: new RegExp(`^bitloom${subpath.slice(1)}$`),
  replacement: fileURLToPath(new URL(built.replace("dist", "src").replace(/\.js$/, ".ts"), import.meta.url)),
}));

export default defineConfig({
  resolve: { alias },
  test: {
    setupFiles: ["test/support/setup.ts"],
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      {
        extends: true,
        test: {
          name: "unit",
          include: ["test/**/*.test.ts"],
          exclude: ["test/conformance/**", "test/release/**"],
        },
      },
      { extends: true, test: { name: "conformance", include: ["test/conformance/**/*.test.ts"] } },
      {
        extends: true,
        test: {
          name: "javascript",
          env: { BITLOOM_KERNELS: "javascript" },
          include: [
            "test/codes/{checksums,entropy,lz}/**/*.test.ts",
            "test/formats/{codec,deflate,zstd}/**/*.test.ts",
            "test/conformance/{deflate-encoder,entropy,inflate,unzstd,zstd}.test.ts",
          ],
        },
      },
      { extends: true, test: { name: "release", include: ["test/release/*.test.ts"] } },
    ],
  },
});
