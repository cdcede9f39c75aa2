import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { deflateSync, gzipSync } from "node:zlib";
import { labelled } from "bitloom";
import { inspect, inspectWith, renderHtml, renderText } from "bitloom/inspect";
import * as m from "bitloom/message";
import { describe, expect, test } from "vitest";
import { fromHex, utf8 } from "../../support/bytes.js";
import { bitloom } from "../../support/cli.js";
import { temporaryFolder } from "../../support/reference.js";

const dataOf = (html) => JSON.parse(/<script id="data" type="application\/json">(.*)<\/script>/.exec(html)[1]);
const chartOf = (html) => dataOf(html).slices.map(({ name, bits }) => `${name} ${bits}`);

test("they give what the command prints", () => {
  const input = gzipSync("abcabcabc").subarray(0, -1);
  const inspection = inspect(input, { depth: "symbols" });
  const name = "standard input";
  expect(renderText(inspection, input, { name })).toBe(bitloom(["inspect", "-", "--symbols"], { input }).out);
  expect(renderHtml(inspection, input, { name })).toBe(bitloom(["inspect", "-", "--html", "-"], { input }).out);
});

test("the text points at the failing field, counts from the offset, and spells out control characters", () => {
  const bytes = fromHex("1bf0");
  const code = m.struct({ "a\x1b[2J": m.string({ fixedBytes: 1 }), level: m.ranged(0, 9) });
  const inspection = inspectWith(code, bytes, { order: "msb" });
  expect(renderText(JSON.parse(JSON.stringify(inspection)), bytes, { offset: 4 }).split("\n")).toEqual([
    "byte.bit  bits  raw       field     value  meaning",
    "     4.0     8  00011011  a\\x1b[2J  \\x1b",
    "     5.0     4  1111      level            unfinished",
    "                          ^ error: level must be an integer from 0 to 9, got 15",
    "     5.4     4  0000      unread",
    "",
    "invalid, 2 bytes",
    "error at byte 5.0: level must be an integer from 0 to 9, got 15 [value-out-of-range]",
    "",
  ]);
  expect(renderText(inspection, bytes, { colour: true })).toContain("\x1b[31minvalid\x1b[0m");
});

test("the page's policy allows its own script and style alone", () => {
  const html = renderHtml(inspectWith(m.bool, Uint8Array.of(1)), Uint8Array.of(1));
  const hashOf = (tag) =>
    createHash("sha256")
      .update(html.split(`<${tag}>`)[1].split(`</${tag}>`)[0])
      .digest("base64");
  expect(html).toContain(
    `content="default-src 'none'; script-src 'sha256-${hashOf("script")}'; style-src 'sha256-${hashOf("style")}'"`,
  );
});

test("the chart adds up a user's names, without their indexes", () => {
  const bytes = new Uint8Array(200);
  const decode = (reader) => {
    m.struct({ at: m.tuple(m.uint(30), m.uint(30)) }).read(reader);
    for (let index = 0; index < 2; index++) labelled(reader, `scale[${index}]`, () => reader.readBits(50));
    for (let index = 0; index < 21; index++) labelled(reader, `flag${index}`, () => reader.readBit());
  };
  const chart = chartOf(renderHtml(inspectWith(decode, bytes), bytes));
  expect([...chart.slice(0, 3), chart.at(-1)]).toEqual(["scale 100", "at 60", "flag0 1", "3 other names 3"]);
});

test("a long tree is cut to the page's limit, but for its fault, and the chart covers it all", () => {
  const bytes = new Uint8Array(12_000).fill(255, 11_999);
  const inspection = inspectWith(m.struct({ rows: m.array(m.ranged(0, 200), { length: 12_000 }) }), bytes);
  const html = renderHtml(inspection, bytes, { maxFields: 10 });
  const { fields, problemFields, omissions } = dataOf(html);
  expect(fields.name.slice(-2).map((index) => fields.strings[index])).toEqual(["not listed", "[11999]"]);
  expect(problemFields).toEqual([fields.name.length - 1]);
  expect(omissions.join()).toContain("leaves out detail");
  expect(chartOf(html)).toEqual(["rows 96000"]);
});

test("the decoded text needs the dictionary, and the rest of the page does not", () => {
  const dictionary = utf8("hello, world");
  const bytes = deflateSync("hello, world", { dictionary });
  const inspection = inspect(bytes, { dictionary });
  expect(atob(dataOf(renderHtml(inspection, bytes, { dictionary })).text.base64)).toBe("hello, world");
  const { verdict, text, slices } = dataOf(renderHtml(inspection, bytes));
  expect([verdict, text, slices.reduce((sum, { bits }) => sum + bits, 0)]).toEqual([
    "valid zlib",
    undefined,
    bytes.length * 8,
  ]);
});

test.each([renderText, renderHtml])("%o refuses what is no inspection", (render) => {
  expect(() => render(new Uint8Array(1), new Uint8Array(1))).toThrow("inspection must be");
  expect(() => render(inspect(new Uint8Array(1)))).toThrow("bytes must be");
});

describe("bitloom inspect --with", () => {
  const folder = temporaryFolder();
  function inspectBy(name, source, ...flags) {
    if (source) writeFileSync(join(folder, name), source);
    return bitloom(["inspect", "-", "--with", `./${name}`, ...flags], { input: fromHex("a0f0"), cwd: folder });
  }
  const format = `import { ranged, struct, uint } from "${pathToFileURL("dist/codes/message/index.js")}";
    export default struct({ kind: uint(4), maxFields: ranged(0, 9) });`;

  test("runs a module's Code, on the stream that it or --order names", () => {
    const { status, out } = inspectBy("code.mjs", `${format} export const order = "msb";`);
    expect([status, out]).toEqual([
      0,
      expect.stringMatching(/1010 +kind +10\n[\s\S]*standard input: valid, 2 bytes\n$/),
    ]);
    const json = inspectBy("code.mjs", undefined, "--order", "lsb", "--offset", "1", "--json");
    expect([json.status, JSON.parse(json.out)]).toMatchObject([
      1,
      {
        bitOrder: "lsb",
        problems: [{ bitOffset: 12, path: "maxFields", message: expect.stringMatching(/^maxFields must/) }],
      },
    ]);
  });

  test("runs a function, and makes a page", () => {
    const { out } = inspectBy("function.mjs", "export default (reader) => reader.readBits(12);", "--html", "-");
    expect(chartOf(out)).toEqual(["unnamed 12"]);
    expect(dataOf(out).unreadBits).toBe(4);
  });

  test.each([
    ["missing.mjs", undefined, [], "cannot read ./missing.mjs"],
    ["broken.mjs", "export default (", [], "cannot load ./broken.mjs"],
    ["number.mjs", "export default 5;", [], "must be a Code"],
    ["async.mjs", "export default async () => {};", [], "synchronous"],
    ["order.mjs", "export default () => {}; export const order = 1;", [], '"order" of ./order.mjs must be one of'],
    ["flag.mjs", "export default () => {};", ["--format", "gzip"], "give either --with or --format"],
    ["old.mjs", "export default () => {};", ["--patch-from", "old.mjs"], "give either --with or --patch-from"],
  ])("refuses %s", (name, source, flags, message) => {
    expect(inspectBy(name, source, ...flags)).toMatchObject({ status: 2, err: expect.stringContaining(message) });
  });
});
