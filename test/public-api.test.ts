// What is public is promised for good. The snapshot may grow, and must never lose a line.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { entryPoints } from "./support/package.js";

const declarationsOf = (file) => readFileSync(file.replace(/\.js$/, ".d.ts"), "utf8");

/** Each export of a built module, with the declarations of the file that defines it. */
function exportsOf(file) {
  const lists = [...declarationsOf(file).matchAll(/^export (?:type )?(\*|\{[^}]*\}) from "(.*)";$/gm)];
  return lists.flatMap(([, list, from]) => {
    const source = join(dirname(file), from);
    if (list === "*") return exportsOf(source);
    const names = list.replaceAll("type ", "").match(/\w+/g);
    const passedOn = exportsOf(source);
    return names.map(
      (name) => passedOn.find((each) => each.name === name) ?? { name, declarations: declarationsOf(source) },
    );
  });
}

/** The declaration of an export: its doc comment, its kind, and a class's or an interface's members. */
function describe({ name, declarations }) {
  const pattern = `(\\*/\\n)?^export (?:declare )?(?:abstract )?(\\w+) ${name}\\b(?:[^\\n]*\\{\\n(.*?)^\\})?`;
  const [, comment, kind, body = ""] = declarations.match(new RegExp(pattern, "ms"));
  // A base class of the same file is no export, so its members are listed here.
  const base = declarations.match(new RegExp(`class ${name} extends (\\w+)`))?.[1];
  const inherited = declarations.match(new RegExp(`abstract class ${base} [^\\n]*\\n(.*?)^\\}`, "ms"))?.[1] ?? "";
  const members = [
    ...(body + inherited).matchAll(/^ {4}(?:(?:static|readonly|abstract|get|set) )*(\w+|\[[\w.]+\])\??[(:<]/gm),
  ];
  const list = ["class", "interface"].includes(kind) ? [...new Set(members.map(([, member]) => member))] : [];
  return { name, kind, isDocumented: comment !== undefined, members: list.sort() };
}

const api = entryPoints.map((entry) => ({
  ...entry,
  exports: exportsOf(entry.file)
    .map(describe)
    .sort((a, b) => (a.name < b.name ? -1 : 1)),
}));

test("the exports and their members are those of the snapshot", async () => {
  const lines = api.flatMap(({ name: entry, exports }) =>
    exports.flatMap(({ name, kind, members }) => [
      `${entry} ${kind} ${name}\n`,
      ...members.map((member) => `${entry} ${kind} ${name}.${member}\n`),
    ]),
  );
  await expect(lines.join("")).toMatchFileSnapshot("public-api.txt");
});

test.each(api)("$name has at run time just what it declares, and documents it", async ({ name, exports }) => {
  const values = exports.filter(({ kind }) => kind !== "type" && kind !== "interface");
  const built = Object.keys(await import(name));
  // Some classes are public as types alone.
  expect(values.filter((each) => each.kind !== "class" || built.includes(each.name)).map((each) => each.name)).toEqual(
    built.sort(),
  );
  expect(exports.filter(({ isDocumented }) => !isDocumented).map((each) => each.name)).toEqual([]);
});
