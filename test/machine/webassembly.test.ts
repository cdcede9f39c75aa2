import { execFileSync } from "node:child_process";
import { useWebAssembly } from "bitloom";
import { expect, test } from "vitest";

/** Uses the built package in a process of its own, after `setUp`. Reports its bytes, and what it asked of the engine. */
function runAfter(setUp) {
  const program = `
    import { readFileSync } from "node:fs";
    import { crc32, huffmanCompress, huffmanDecompress, useWebAssembly } from "bitloom";
    import { gunzip, gzip } from "bitloom/deflate";
    import { zstdCompress, zstdDecompress } from "bitloom/zstd";
    const asked = { Module: 0, Memory: 0, Instance: 0 };
    let refused;
    for (const name in asked) {
      WebAssembly[name] = new Proxy(WebAssembly[name], {
        construct(Class, args) {
          asked[name]++;
          if (name === refused) throw new RangeError("refused");
          return new Class(...args);
        },
      });
    }
    ${setUp};
    const data = readFileSync("package-lock.json");
    const pairs = [[gzip, gunzip], [zstdCompress, zstdDecompress], [huffmanCompress, huffmanDecompress]];
    const results = pairs.map(([pack, unpack]) => [crc32(pack(data)), data.equals(unpack(pack(data)))]);
    console.log(JSON.stringify({ asked, results }));`;
  return JSON.parse(execFileSync(process.execPath, ["--input-type=module", "-e", program]));
}

const usual = runAfter("");
const kernels = usual.asked.Instance;

test("by default each kernel is compiled once, and gets one memory", () => {
  expect(kernels).toBeGreaterThan(5);
  expect(usual.asked).toEqual({ Module: kernels, Memory: kernels, Instance: kernels });
  expect(usual.results.map(([, same]) => same)).toEqual([true, true, true]);
});

test.each([
  ["delete globalThis.WebAssembly", { Module: 0, Memory: 0, Instance: 0 }],
  ["useWebAssembly(false)", { Module: 0, Memory: 0, Instance: 0 }],
  ["refused = 'Module'", { Module: 1, Memory: 0, Instance: 0 }],
  ["refused = 'Memory'", { Module: kernels, Memory: kernels, Instance: 0 }],
])("after %s the bytes are the same, and no attempt is repeated", (setUp, asked) => {
  expect(runAfter(setUp)).toEqual({ asked, results: usual.results });
});

test("useWebAssembly takes a boolean", () => {
  expect(() => useWebAssembly("no")).toThrow(/enabled must be true or false/);
});
