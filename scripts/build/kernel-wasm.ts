// A kernel's WebAssembly form. Its source is AssemblyScript as it stands, but for the spelling of imports.
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";

const FLAGS = "-O3 --runtime stub --enable simd --noAssert --importMemory --noExportMemory --initialMemory 1";

/** A function is inlined if it is the machine's, or if its doc comment ends in `@inline`. */
function withInlining(source: string, isMachine: boolean): string {
  if (isMachine) return source.replace(/^(export )?function /gm, "@inline $&");
  return source.replace(/@inline\s+\*\/\n/g, "$&@inline ");
}

/** Only a constant at the very place of a load or store becomes its offset, so each table gets functions of its own. */
function withConstantTables(source: string): string {
  const accessors = new Set<string>();
  const call = /\b(entry|setEntry)(8|16|32)\(\s*([A-Z][A-Z\d_]*),/g;
  const rewritten = source.replace(call, (_, verb: string, bits: string, table: string) => {
    const name = `${verb}${bits}_${table}`;
    const [type, address] = [bits === "32" ? "i32" : `u${bits}`, `index * ${Number(bits) / 8}`];
    accessors.add(
      verb === "entry"
        ? `@inline function ${name}(index: i32): i32 { return i32(load<${type}>(${address}, ${table})); }`
        : `@inline function ${name}(index: i32, value: i32): void { store<${type}>(${address}, value, ${table}); }`,
    );
    return `${name}(`;
  });
  return [rewritten, ...accessors].join("\n");
}

function readAssemblyScript(path: string): string | null {
  const isMachine = path.endsWith(join("machine", "operations.ts"));
  const file = isMachine ? path.replace(/\.ts$/, ".wasm.ts") : path;
  if (!existsSync(file)) return null;
  const source = readFileSync(file, "utf8").replace(/^(?:import|export) (?:type )?\{[^}]*\} from ".*";/gm, (line) =>
    line.replace(/\btype /g, "").replace('.js"', '"'),
  );
  return withConstantTables(withInlining(source, isMachine));
}

/** Compiles the kernel at `path`, with `functions` as its exports. */
export async function compileToWasm(path: string, functions: string[]): Promise<Uint8Array> {
  const { default: asc } = await import("assemblyscript/asc");
  const entry = join(dirname(path), "exports.ts");
  const exports = `export { ${functions.join(", ")} } from "./${basename(path, ".ts")}";`;
  let binary: Uint8Array | undefined;
  const { error, stderr } = await asc.main([entry, "--outFile", "kernel.wasm", ...FLAGS.split(" ")], {
    readFile: (name, folder) =>
      resolve(folder, name) === resolve(entry) ? exports : readAssemblyScript(resolve(folder, name)),
    writeFile(_name, contents) {
      binary = contents as Uint8Array;
    },
  });
  if (error || !binary || String(stderr).trim()) throw new Error(`${path}:\n${stderr}`);
  return binary;
}
