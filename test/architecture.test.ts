import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";

const imports = readdirSync("src", { recursive: true })
  .map((file) => file.replaceAll("\\", "/"))
  .filter((file) => file.endsWith(".ts") && file.includes("/"))
  .flatMap((file) =>
    [...readFileSync(`src/${file}`, "utf8").matchAll(/^(?:import|export|\}) .*?from "(.*)";$/gm)].map(([, name]) => ({
      from: file,
      to: name.startsWith(".") ? posix.join(posix.dirname(file), name) : name,
    })),
  );

const LAYERS = ["machine", "bitio", "codes", "formats", "inspect", "cli", "testing"];
const FORMATS = ["deflate", "zstd", "jpeg2000"];
const layerOf = (path) => LAYERS.indexOf(path.split("/")[0]);

test("imports point down only", () => {
  expect(imports.length).toBeGreaterThan(500);
  expect(imports.filter(({ from, to }) => layerOf(from) >= 0 && layerOf(to) > layerOf(from))).toEqual([]);
});

test("a format is imported by no other", () => {
  const crosses = ({ from, to }) => {
    const [owner, format] = [from, to].map((path) => path.match(/^formats\/(\w+)\//)?.[1]);
    return owner && owner !== format && FORMATS.includes(format);
  };
  expect(imports.filter(crosses)).toEqual([]);
});

test("only the command line imports Node, and only the test kit fast-check", () => {
  const isAllowed = ({ from, to }) => {
    if (to.startsWith("node:")) return from.startsWith("cli/");
    if (to === "fast-check" || to.startsWith("testing/")) return from.startsWith("testing/");
    return to.endsWith(".js");
  };
  expect(imports.filter((each) => !isAllowed(each))).toEqual([]);
});
