#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { Call, type Command, suggestion } from "./arguments.js";
import { ClosedPipe, EXIT_WRONG_CALL, Failure } from "./failure.js";
import { closeStandardOutput, writeStandardOutput } from "./files/output.js";
import { commandHelp, generalHelp } from "./help.js";
import { complain } from "./terminal/messages.js";

/** Loading the codecs takes longer than most runs do, so only the chosen command is loaded. */
const COMMANDS = new Map<string, () => Promise<{ command: Command }>>([
  ["inspect", () => import("./commands/inspect.js")],
  ["verify", () => import("./commands/verify.js")],
  ["compress", () => import("./commands/compress.js")],
  ["decompress", () => import("./commands/decompress.js")],
  ["disassemble", () => import("./commands/disassemble.js")],
  ["assemble", () => import("./commands/assemble.js")],
  ["train", () => import("./commands/train.js")],
]);

async function loadCommand(name: string): Promise<Command> {
  const load = COMMANDS.get(name);
  if (load) return (await load()).command;
  const names = [...COMMANDS.keys()];
  const advice = suggestion(name, names) || `; start with one of ${names.join(", ")}, or see bitloom --help`;
  throw new Failure(`"${name}" is not a command${advice}`);
}

async function helpFor(name?: string): Promise<string> {
  if (name !== undefined) return commandHelp(await loadCommand(name));
  return generalHelp(await Promise.all([...COMMANDS.keys()].map(loadCommand)));
}

function version(): string {
  return JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8")).version;
}

async function run([first, ...rest]: string[]): Promise<void> {
  if (first === undefined) {
    process.stderr.write(await helpFor());
    process.exitCode = EXIT_WRONG_CALL;
  } else if (["--version", "-V", "-v"].includes(first)) {
    await writeStandardOutput(`${version()}\n`);
  } else if (["--help", "-h", "help"].includes(first)) {
    await writeStandardOutput(await helpFor(rest[0]));
  } else {
    const command = await loadCommand(first);
    const call = new Call(command, rest);
    await (call.has("help") ? writeStandardOutput(commandHelp(command)) : command.run(call));
  }
}

// A failed write reaches its own callback. Without listeners, Node would also throw it.
process.stdout.on("error", () => {});
process.stderr.on("error", () => {});

try {
  await run(process.argv.slice(2));
  await closeStandardOutput();
} catch (error) {
  if (error instanceof Failure) {
    complain(error.message);
    process.exitCode = error.exitCode;
  } else if (!(error instanceof ClosedPipe)) throw error;
}
