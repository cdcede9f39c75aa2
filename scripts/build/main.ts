// npm run build -- [--variants]
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { bundle } from "./bundle.js";
import { buildKernels } from "./kernels.js";
import { buildPage } from "./page.js";
import { buildVariants } from "./variants.js";

rmSync("dist", { recursive: true, force: true });
await buildKernels();
buildPage();
// This checks the types, and writes their declarations.
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json"], { stdio: "inherit" });
await bundle([{ dir: "dist", sourcemap: true }], { programs: ["cli/main"] });
if (process.argv.includes("--variants")) await buildVariants();
