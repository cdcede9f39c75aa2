// npm run build
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { bundle } from "./bundle.js";
import { buildKernels } from "./kernels.js";
import { buildPage } from "./page.js";

rmSync("dist", { recursive: true, force: true });
await buildKernels();
buildPage();
// This checks the types, and writes their declarations.
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json"], { stdio: "inherit" });
await bundle();
