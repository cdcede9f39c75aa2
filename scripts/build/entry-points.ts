import { readFileSync } from "node:fs";

const { exports } = JSON.parse(readFileSync("package.json", "utf8"));

/** Each import path, and its place without an extension: the same in src/, dist/ and the variants under that. */
export const entryPoints: { name: string; path: string }[] = Object.entries<{ default?: string }>(exports).flatMap(
  ([subpath, { default: file }]) =>
    file ? [{ name: `bitloom${subpath.slice(1)}`, path: file.replace(/^\.\/dist\/|\.js$/g, "") }] : [],
);
