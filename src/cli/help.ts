import type { Command } from "./arguments.js";

function table(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}\n`).join("");
}

const indented = (lines: readonly string[]): string => lines.map((line) => `  ${line}\n`).join("");

const FOOTER = `A FILE of - is standard input.
Exit codes: 0 success, 1 bad data, 2 a wrong call or a file that cannot be used.
`;

export function generalHelp(commands: readonly Command[]): string {
  return `bitloom explains, checks, writes and reads compressed streams.
It knows deflate, zlib, gzip and zstd, and inspects and verifies JPEG 2000.

Usage: bitloom COMMAND [OPTIONS] FILE

Commands:
${table(commands.map(({ name, summary }) => [name, summary]))}
Options:
${table([
  ["-h, --help", "show this; after a command, show its options"],
  ["-V, --version", "show the version"],
])}
Examples:
${indented(commands.flatMap(({ examples }) => examples.slice(0, 2)))}
${FOOTER}`;
}

export function commandHelp({ name, operands, summary, options, examples }: Command): string {
  const rows = Object.entries(options).map(([option, { short, value, help }]): [string, string] => [
    `${short ? `-${short},` : "   "} --${option}${value ? ` ${value}` : ""}`,
    help,
  ]);
  return `Usage: bitloom ${name} [OPTIONS] ${operands}

${summary[0].toUpperCase()}${summary.slice(1)}.

Options:
${table(rows)}
Examples:
${indented(examples)}
${FOOTER}`;
}
