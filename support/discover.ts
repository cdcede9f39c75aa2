import { readdirSync } from "node:fs";

/** The names of a folder's modules, or just those in `wanted`. A wanted name that is not there is an error. */
export function moduleNames(folder: URL, wanted: readonly string[] = []): string[] {
  const names = readdirSync(folder)
    .filter((file) => file.endsWith(".ts"))
    .map((file) => file.slice(0, -3))
    .sort();
  const unknown = wanted.find((name) => !names.includes(name));
  if (unknown) throw new Error(`There is no "${unknown}". Choose from: ${names.join(", ")}.`);
  return wanted.length > 0 ? [...wanted] : names;
}

/** The default export of one module of a folder. */
export async function loadModule<T>(folder: URL, name: string): Promise<T> {
  return (await import(new URL(`${name}.ts`, folder).href)).default;
}
