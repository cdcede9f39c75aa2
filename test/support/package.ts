import { readFileSync } from "node:fs";

const { exports } = JSON.parse(readFileSync("package.json", "utf8"));

/** The package's import paths, each with its built file. */
export const entryPoints = Object.entries(exports)
  .filter(([, file]) => file.endsWith(".js"))
  .map(([subpath, file]) => ({ name: `bitloom${subpath.slice(1)}`, file: file.slice(2) }));
