// What a short-lived process pays: each pass starts a new one, which times its own import and one call.
import { execFileSync } from "node:child_process";
import { deflateRawSync } from "node:zlib";
import { libzstdCompress } from "../../support/peers/libzstd.js";
import type { BenchFile, Comparison, Contender } from "../harness.js";

/** `call` is an expression of `input` and of the module `it`. */
function inNewProcess(name: string, specifier: string, call: string, input: Uint8Array, length?: number): Contender {
  const usesJavaScript = process.argv.includes("--javascript") && specifier.startsWith("bitloom");
  const program = `
    import { readFileSync } from "node:fs";
    ${usesJavaScript ? "delete globalThis.WebAssembly;" : ""}
    const input = new Uint8Array(readFileSync(0));
    const start = performance.now();
    const it = await import("${specifier}");
    const { length } = ${call};
    console.log(JSON.stringify({ milliseconds: performance.now() - start, length }));`;
  const run = (): number => {
    const report = JSON.parse(
      String(execFileSync(process.execPath, ["--input-type=module", "-e", program], { input })),
    );
    if (length !== undefined && report.length !== length) throw new Error(`${name} gave ${report.length} bytes`);
    return report.milliseconds;
  };
  return { name, run, timesItself: true };
}

export default function* firstCall(files: BenchFile[]): Iterable<Comparison> {
  const { name, bytes } = files.find((file) => file.name === "lcet10.txt") ?? files[0];
  const [deflated, frame] = [deflateRawSync(bytes), libzstdCompress(bytes)];
  const compare = (verb: string, contenders: Contender[]): Comparison => ({
    title: `a new process imports and ${verb} ${name}`,
    amount: bytes.length,
    unit: "B",
    contenders,
  });
  const libzstd = (call: string, input: Uint8Array, length?: number): Contender =>
    inNewProcess("libzstd (wasm)", "@bokuweb/zstd-wasm", `(await it.init(), ${call})`, input, length);

  yield {
    ...compare("inflates", [
      inNewProcess("bitloom", "bitloom/deflate", "it.inflate(input)", deflated, bytes.length),
      inNewProcess("fflate", "fflate", "it.inflateSync(input)", deflated, bytes.length),
      {
        ...inNewProcess("node:zlib", "node:zlib", "it.inflateRawSync(input)", deflated, bytes.length),
        yardstick: true,
      },
    ]),
    minSpeedRatio: 1.5,
  };
  yield compare("deflates", [
    inNewProcess("bitloom", "bitloom/deflate", "it.deflate(input)", bytes),
    inNewProcess("fflate", "fflate", "it.deflateSync(input)", bytes),
    { ...inNewProcess("node:zlib", "node:zlib", "it.deflateRawSync(input)", bytes), yardstick: true },
  ]);
  yield compare("zstd-decompresses", [
    inNewProcess("bitloom", "bitloom/zstd", "it.zstdDecompress(input)", frame, bytes.length),
    inNewProcess("fzstd", "fzstd", "it.decompress(input)", frame, bytes.length),
    libzstd("it.decompress(input)", frame, bytes.length),
  ]);
  yield compare("zstd-compresses", [
    inNewProcess("bitloom", "bitloom/zstd", "it.zstdCompress(input)", bytes),
    libzstd("it.compress(input, 3)", bytes),
  ]);
}
