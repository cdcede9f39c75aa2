import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { entryPoints } from "./scripts/build/entry-points.js";

// Tests name the public entry points and get their sources, so public and internal imports share classes.
const alias = entryPoints.map(({ name, path }) => ({
  find: new RegExp(`^${name}$`),
  replacement: fileURLToPath(new URL(`src/${path}.ts`, import.meta.url)),
}));

export default defineConfig({
  resolve: { alias },
  test: {
    setupFiles: ["test/support/setup.ts"],
    // Loading the sources anew for each file would take a third of the time.
    isolate: false,
    unstubGlobals: true,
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
