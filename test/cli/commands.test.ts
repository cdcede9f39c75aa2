import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deflateRawSync, deflateSync, gunzipSync, gzipSync, inflateRawSync, inflateSync } from "node:zlib";
import { gzip } from "bitloom/deflate";
import { inspect } from "bitloom/inspect";
import { describe, expect, test } from "vitest";
import { libzstdCompress, libzstdDecompress } from "../../support/peers/libzstd.js";
import { picture, text } from "../inspect/samples.js";
import { concat, fromHex, sameBytes, utf8 } from "../support/bytes.js";
import { bitloom, MAIN, startBitloom } from "../support/cli.js";
import { leavesOf } from "../support/inspection.js";
import { temporaryFolder } from "../support/reference.js";

const cwd = temporaryFolder();
const run = (args, input) => bitloom(args, { cwd, input });
const data = text(600_000);
const good = gzipSync("abc");
const badCrc = fromHex("1f8b08000000000000ff4b4d4a0600c241243503000000");
writeFileSync(join(cwd, "good.gz"), good);
writeFileSync(join(cwd, "bad.gz"), badCrc);
writeFileSync(join(cwd, "words"), data.subarray(0, 500));

describe("compress and decompress", () => {
  test.each([
    ["gzip", gzipSync, gunzipSync],
    ["zlib", deflateSync, inflateSync],
    ["deflate", deflateRawSync, inflateRawSync],
    ["zstd", libzstdCompress, (bytes) => libzstdDecompress(bytes, { capacity: data.length })],
  ])("%s, against the reference in both directions", (format, compress, decompress) => {
    const packed = run(["compress", "--format", format, "--level", "1"], data);
    expect(packed).toMatchObject({ status: 0, err: "" });
    expect(sameBytes(decompress(packed.bytes), data)).toBe(true);
    expect(sameBytes(run(["decompress", "-"], compress(data)).bytes, data)).toBe(true);
  });

  test("-9 is --level 9, and -12 is not -1 -2", () => {
    const input = data.subarray(0, 20_000);
    const written = [["-9", "-1"], ["-f9"], ["-12"]].map((flags) => run(["compress", ...flags], input).bytes);
    expect(written).toEqual([1, 9, 12].map((level) => Buffer.from(gzip(input, { level }))));
  });

  test("--level -1 is deflate's default, as in zlib", () => {
    const input = data.subarray(0, 20_000);
    expect(run(["compress", "--level", "-1"], input).bytes).toEqual(Buffer.from(gzip(input, { level: 6 })));
  });

  test("the default is gzip, and empty input is fine", () => {
    expect(gunzipSync(run(["compress", "-"], "").bytes)).toHaveLength(0);
  });

  test("a zstd frame made from a file declares its size", () => {
    const { fields } = inspect(run(["compress", "--format", "zstd", "words"]).bytes);
    expect(leavesOf(fields).find(({ name }) => name === "Frame_Content_Size").meaning).toBe("500 bytes");
  });

  test("a patch, which libzstd applies too", () => {
    writeFileSync(join(cwd, "old"), data);
    const changed = concat([data.subarray(300_000), utf8("moved"), data.subarray(0, 300_000)]);
    const patch = run(["compress", "--patch-from", "old", "-1"], changed).bytes;
    expect(patch.length).toBeLessThan(150);
    expect(sameBytes(libzstdDecompress(patch, { dictionary: data, capacity: changed.length }), changed)).toBe(true);
    expect(sameBytes(run(["decompress", "--patch-from", "old"], patch).bytes, changed)).toBe(true);
  });

  test("a dictionary", () => {
    const packed = run(["compress", "--format=zlib", "--dictionary", "words", "words"]).bytes;
    expect(packed.length).toBeLessThan(40);
    expect(run(["decompress", "--dictionary", "words"], packed).bytes).toEqual(readFileSync(join(cwd, "words")));
    expect(run(["decompress"], packed)).toMatchObject({ status: 1, err: expect.stringContaining("--dictionary") });
  });

  test.each([
    [badCrc, /standard input: error at byte 15\.0: .*\[checksum-mismatch\]/],
    [concat([good, utf8("junk")]), /--allow-trailing/],
    [fromHex("fd377a585a000004"), /xz/],
    [picture(), /JPEG 2000.*does not decode/],
  ])("bad data %# exits with 1", (input, message) => {
    expect(run(["decompress"], input)).toMatchObject({ status: 1, err: expect.stringMatching(message) });
  });
});

describe("verify", () => {
  test("prints a line for each file, and exits with the worst", () => {
    expect(run(["verify", "good.gz"])).toMatchObject({ status: 0, out: "good.gz: ok (gzip, 3 bytes decoded)\n" });
    const mixed = run(["verify", "bad.gz", "-"], good);
    expect(mixed.status).toBe(1);
    expect(mixed.out).toMatch(/^bad\.gz: FAILED \(gzip\) at byte 15\.0: .*CRC.*\nstandard input: ok .*\n$/);
    expect(run(["verify", "missing", "bad.gz"])).toMatchObject({
      status: 2,
      out: expect.stringMatching(/^bad\.gz: FAILED/),
      err: "bitloom: cannot read missing: no such file or directory\n",
    });
  });

  test("JPEG 2000's limits can be set", () => {
    expect(run(["verify", "--max-parts", "1"], picture())).toMatchObject({
      status: 1,
      out: expect.stringContaining("--max-parts allows 1"),
    });
  });

  test("--json", () => {
    expect(JSON.parse(run(["verify", "--json", "good.gz"]).out)).toEqual({
      file: "good.gz",
      format: "gzip",
      ok: true,
      problems: [],
    });
  });
});

describe("inspect", () => {
  test("the tree is aligned, and marks the fault", () => {
    const { status, out } = run(["inspect", "bad.gz"]);
    expect(status).toBe(1);
    const lines = out.split("\n");
    const btype = lines.find((line) => line.includes("BTYPE"));
    expect(btype).toMatch(/^ +10\.1 +2 {2}01 +BTYPE +1 +\S/);
    expect(btype[lines[0].indexOf("value")]).toBe("1");
    expect(out).toMatch(/CRC32.*\n +\^ error: /);
    expect(lines.at(-2)).toMatch(/^error at byte 15\.0: /);
  });

  test("--json is what the library returns", () => {
    const { status, out } = run(["inspect", "--json", "--symbols", "--hex", good.toString("hex")]);
    expect(status).toBe(0);
    expect(JSON.parse(out)).toEqual(inspect(good, { depth: "symbols" }));
  });

  test("pasted bytes, with the reading that was taken on standard error", () => {
    expect(run(["inspect", "--json", "--hex", "[75, 4, 0]"])).toMatchObject({
      status: 0,
      out: expect.stringMatching(/^\{"format":"deflate","ok":true/),
      err: expect.stringContaining("read as decimal"),
    });
    expect(run(["inspect", "--base64", "-"], good.toString("base64"))).toMatchObject({ status: 0, err: "" });
  });

  test("--offset counts in the file, and lets other data follow", () => {
    const file = concat([utf8("0123456789abcdef"), deflateSync("abc"), utf8("the rest")]);
    writeFileSync(join(cwd, "embedded"), file);
    for (const { out } of [
      run(["inspect", "--json", "--offset", "16", "embedded"]),
      run(["inspect", "--json", "--offset=0x10"], file),
    ]) {
      expect(JSON.parse(out)).toMatchObject({ format: "zlib", ok: true });
      expect(JSON.parse(out).fields[0].bitOffset).toBe(128);
    }
    expect(run(["decompress", "--offset", "16", "embedded"]).out).toBe("abc");
  });

  test("the cap is stated", () => {
    const { status, out } = run(["inspect", "--symbols", "--max-fields", "50"], gzipSync(data));
    expect(status).toBe(0);
    expect(out).toMatch(/limited to 50 fields.*--max-fields/);
  });

  test("nothing in a stream or a name reaches the terminal or the page as code", () => {
    const name = "\x1b[2J\x9b</script><img src=x>";
    const bytes = concat([
      fromHex("1f8b08080000000000ff"),
      Buffer.from(`${name}\0`, "latin1"),
      gzipSync(name).subarray(10),
    ]);
    const path = "a\x1b]0;b\x07\u202e<b>.gz";
    writeFileSync(join(cwd, path), bytes);
    for (const args of [["inspect", "-s"], ["inspect", "-s", "--json"], ["verify"], ["verify", `${path}.missing`]]) {
      const { out, err } = run([...args, path]);
      expect(out).toContain(args[0] === "inspect" ? "[2J" : "]0;b");
      expect((out + err).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\p{Cf}]/u);
    }
    const page = run(["inspect", path, "--html", "-"]).out;
    expect(page.match(/<\/script>/g)).toHaveLength(2);
    expect(page).not.toMatch(/<img|<b>/);
  });
});

test.each([
  ["verfy", /did you mean verify\?/],
  ["inspect --symbol good.gz", /no option --symbol; did you mean --symbols\?/],
  ["inspect --format", /--format needs a value/],
  ["inspect --html --json good.gz", /--html needs a value/],
  ["inspect --format zip good.gz", /must be one of deflate, zlib, gzip, zstd, jpeg2000, got "zip"/],
  ["inspect --offset -1 good.gz", /--offset must be a whole number of 0 or more/],
  ["inspect --offset 99 good.gz", /past the last byte of good\.gz/],
  ["inspect --hex 1f8b good.gz", /either a file or --hex/],
  ["inspect --hex 0300 --base64 AwA=", /either --hex or --base64/],
  ["inspect --hex - --dictionary -", /cannot be both/],
  ["compress -13 words", /to 12 for gzip, got "13"/],
  ["inspect .", /cannot read \.: it is a directory/],
  ["compress --format zstd --level 23 words", /from -131072 to 22 for zstd, got "23"/],
  ["compress --window-bits 20 words", /--window-bits needs --format zstd/],
  ["compress --patch-from words --dictionary words words", /--dictionary or --patch-from, not both/],
  ["compress --dictionary words words", /gzip has no dictionaries/],
  ["compress words words.gz", /takes one file, got 2; name the output with -o/],
  ["compress words -o nowhere/x", /cannot write nowhere\/x: no such file or directory/],
])("bitloom %s is a wrong call", (line, message) => {
  const { status, out, err } = run(line.split(" "));
  expect({ status, out }).toEqual({ status: 2, out: "" });
  expect(err).toMatch(message);
  expect(err).toMatch(/^bitloom: .*\n$/);
});

test("help and version", () => {
  expect(run(["--help"])).toMatchObject({ status: 0, out: expect.stringMatching(/Examples:\n {2}bitloom inspect/) });
  expect(run(["compress", "-h"])).toMatchObject({ status: 0, out: expect.stringContaining("--level N") });
  expect(run([])).toMatchObject({ status: 2, out: "", err: expect.stringContaining("Usage:") });
  expect(run(["--version"]).out).toBe(`${JSON.parse(readFileSync("package.json", "utf8")).version}\n`);
  expect(readFileSync(MAIN, "utf8")).toMatch(/^#!\/usr\/bin\/env node\n/);
});

test.each(["decompress", "inspect --symbols"])("%s is silent on a closed pipe", async (line) => {
  const { child, ended } = startBitloom(line.split(" "));
  child.stdout.once("data", () => child.stdout.destroy());
  child.stdin.end(gzipSync(data));
  expect(await ended).toEqual({ status: 0, signal: null, err: "" });
});
