import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

test("after calls of 1 GiB, at most 64 MB stay held", () => {
  const program = `
    import { setTimeout } from "node:timers/promises";
    import { gunzip, gzip } from "bitloom/deflate";
    import { zstdCompress, zstdDecompress } from "bitloom/zstd";
    async function held() {
      // Buffers are freed a while after they are found dead.
      for (let turn = 0; turn < 3; turn++) await setTimeout(100, gc());
      return process.memoryUsage().external;
    }
    function work() {
      const data = new Uint8Array(2 ** 30);
      for (let at = 0; at < data.length; at += 997) data[at] = at % 251;
      const packed = [gzip(data, { level: 1 }), zstdCompress(data)];
      return [gunzip(packed[0]).length, zstdDecompress(packed[1]).length];
    }
    const before = await held();
    const lengths = work();
    console.log(JSON.stringify([lengths, (await held()) - before]));`;
  const [lengths, held] = JSON.parse(
    execFileSync(process.execPath, ["--expose-gc", "--input-type=module", "-e", program]),
  );
  expect(lengths).toEqual([2 ** 30, 2 ** 30]);
  expect(held).toBeLessThan(64e6);
}, 300_000);
