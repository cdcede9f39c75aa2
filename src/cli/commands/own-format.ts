// `bitloom inspect --with`: a format of the user's own, from a module.
import type { Stats } from "node:fs";
import { stat } from "node:fs/promises";
import { pathToFileURL } from "node:url";
import type { BitReader } from "../../bitio/readers/reader.js";
import type { Code } from "../../codes/code.js";
import { STREAM_KINDS, type StreamKind } from "../../inspect/custom/inspect-with.js";
import type { Call, OptionSpec } from "../arguments.js";
import { cannot, Failure, systemCode } from "../failure.js";

export const OWN_FORMAT_OPTIONS: Readonly<Record<string, OptionSpec>> = {
  with: { value: "MODULE", help: "run this module's default export: a Code, or a function of a reader" },
  order: { value: "NAME", help: "its stream: lsb, msb, backward, jpeg2000, jpeg or h264" },
};

/** The flags that only bitloom's own formats have a use for. */
const NOT_FOR_OWN_FORMATS = ["format", "dictionary", "patch-from", "max-output", "max-window", "max-parts"];

export interface OwnFormat {
  decode: Code<unknown> | ((reader: BitReader) => unknown);
  order: StreamKind | undefined;
  stats: Stats;
}

async function importModule(path: string): Promise<Record<string, unknown>> {
  try {
    return await import(pathToFileURL(path).href);
  } catch (error) {
    const isTypeScript = systemCode(error) === "ERR_UNKNOWN_FILE_EXTENSION" && /\.[cm]?ts$/.test(path);
    const hint = isTypeScript ? "; compile it, or set NODE_OPTIONS=--import=tsx" : "";
    throw new Failure(`cannot load ${path}: ${error instanceof Error ? error.message : String(error)}${hint}`);
  }
}

/** Loads and so runs the module of `--with`, if there is one. Its export `order` is the default of `--order`. */
export async function loadOwnFormat(call: Call): Promise<OwnFormat | undefined> {
  const path = call.text("with");
  const chosenOrder = call.choice("order", STREAM_KINDS);
  if (path === undefined) {
    if (chosenOrder) throw new Failure("--order needs --with");
    return undefined;
  }
  const useless = NOT_FOR_OWN_FORMATS.find((flag) => call.text(flag) !== undefined);
  if (useless) throw new Failure(`give either --with or --${useless}`);
  const stats = await stat(path).catch(cannot(`read ${path}`));
  const exported = await importModule(path);
  const decode = exported.default as OwnFormat["decode"];
  if (typeof decode === "function" ? /^Async/.test(decode.constructor.name) : typeof decode?.read !== "function") {
    throw new Failure(`the default export of ${path} must be a Code, or a synchronous function that takes a reader`);
  }
  const order = chosenOrder ?? (exported.order as StreamKind | undefined);
  if (order !== undefined && !STREAM_KINDS.includes(order)) {
    throw new Failure(`the export "order" of ${path} must be one of ${STREAM_KINDS.join(", ")}`);
  }
  return { decode, order, stats };
}
