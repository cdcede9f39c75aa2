#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { Call, type Command, suggestion } from "./arguments.js";
import { compressCommand } from "./commands/compress.js";
import { decompressCommand } from "./commands/decompress.js";
import { inspectCommand } from "./commands/inspect.js";
import { verifyCommand } from "./commands/verify.js";
import { ClosedPipe, EXIT_WRONG_CALL, Failure } from "./failure.js";
import { commandHelp, generalHelp } from "./help.js";
import { complain } from "./messages.js";
import { writeStandardOutput } from "./output.js";

const COMMANDS: readonly Command[] = [inspectCommand, verifyCommand, compressCommand, decompressCommand];

function findCommand(name: string): Command {
  const command = COMMANDS.find((known) => known.name === name);
  if (command) return command;
  const names = COMMANDS.map((known) => known.name);
  const advice = suggestion(name, names) || `; start with one of ${names.join(", ")}, or see bitloom --help`;
  throw new Failure(`"${name}" is not a command${advice}`);
}

function version(): string {
  return JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8")).version;
}

async function run([first, ...rest]: string[]): Promise<void> {
  if (first === undefined) {
    process.stderr.write(generalHelp(COMMANDS));
    process.exitCode = EXIT_WRONG_CALL;
  } else if (["--version", "-V", "-v"].includes(first)) {
    await writeStandardOutput(`${version()}\n`);
  } else if (["--help", "-h", "help"].includes(first)) {
    await writeStandardOutput(rest.length > 0 ? commandHelp(findCommand(rest[0])) : generalHelp(COMMANDS));
  } else {
    const command = findCommand(first);
    const call = new Call(command, rest);
    await (call.has("help") ? writeStandardOutput(commandHelp(command)) : command.run(call));
  }
}

// A failed write reaches its own callback. Without listeners, Node would also throw it.
process.stdout.on("error", () => {});
process.stderr.on("error", () => {});

try {
  await run(process.argv.slice(2));
} catch (error) {
  if (error instanceof Failure) {
    complain(error.message);
    process.exitCode = error.exitCode;
  } else if (!(error instanceof ClosedPipe)) throw error;
}
