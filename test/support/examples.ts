import { execFile } from "node:child_process";

/** Runs an example as its header says to, against the built package. */
export function runExample(name, ...args) {
  const command = ["node_modules/tsx/dist/cli.mjs", `examples/${name}.ts`, ...args];
  return new Promise((resolve) => {
    execFile(process.execPath, command, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
  });
}
