// Which chunk each module goes to. A file costs a new process about as much as 30 kB of code does, so an entry point
// should load few files, and little in them that it does not need.
import { relative, resolve } from "node:path";
import type { ChunkingContext } from "rolldown";

/** What a module's folder says. A chunk imports only from those before it. */
const BY_FOLDER: Record<string, RegExp> = {
  streams: /^(machine|bitio|codes\/(checksums|integer|(?!named)[\w-]+\.ts))/,
  entropy: /^codes\/entropy/,
  lz: /^codes\/lz/,
  codec: /^formats\/codec/,
  deflate: /^formats\/deflate/,
  zstd: /^formats\/zstd/,
  jpeg2000: /^formats\/jpeg2000/,
  inspect: /^inspect/,
};

/** What deflate needs of those folders, nearly everything needs. It is taken out of them, into these two chunks. */
const COMMON: Record<string, string> = { streams: "core", entropy: "core", lz: "codec" };

/** And of what is left, what zstd needs. */
const FOR_ZSTD: Record<string, string> = { streams: "coders", entropy: "coders", lz: "finders" };

function importsOf(entry: string, context: ChunkingContext): Set<string> {
  const found = new Set([entry]);
  for (const id of found) for (const imported of context.getModuleInfo(id)?.importedIds ?? []) found.add(imported);
  return found;
}

export function chunkNamer(): (id: string, context: ChunkingContext) => string | undefined {
  let common: Set<string> | undefined;
  let forZstd: Set<string> | undefined;
  return (id, context) => {
    common ??= importsOf(resolve("src/formats/deflate/index.ts"), context);
    forZstd ??= importsOf(resolve("src/formats/zstd/index.ts"), context);
    const path = relative("src", id).replaceAll("\\", "/");
    const name = Object.keys(BY_FOLDER).find((each) => BY_FOLDER[each].test(path));
    if (!name || path.endsWith("index.ts")) return undefined;
    if (common.has(id)) return COMMON[name] ?? name;
    return forZstd.has(id) ? (FOR_ZSTD[name] ?? name) : name;
  };
}
