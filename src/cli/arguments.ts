import { parseArgs } from "node:util";
import { Failure } from "./failure.js";

export interface OptionSpec {
  /** The placeholder of its value in the help. A switch has none. */
  value?: string;
  short?: string;
  /** Whether a number after a dash, as in `-9`, is this option. */
  takesBareNumber?: boolean;
  help: string;
}

export interface Command {
  name: string;
  /** What follows the name in the usage line. */
  operands: string;
  summary: string;
  options: Readonly<Record<string, OptionSpec>>;
  examples: readonly string[];
  /** Sets `process.exitCode` before it reports bad data, so that the code stands if the pipe closes. */
  run(call: Call): Promise<void>;
}

const SIZE_SUFFIXES = "kmgt";

function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (const letter of from) {
    const next = [row[0] + 1];
    for (let at = 0; at < to.length; at++) {
      next.push(Math.min(row[at + 1] + 1, next[at] + 1, row[at] + (letter === to[at] ? 0 : 1)));
    }
    row = next;
  }
  return row[to.length];
}

/** `; did you mean verify?`, or nothing if no name is close. */
export function suggestion(typed: string, names: readonly string[]): string {
  const [nearest] = [...names].sort((left, right) => editDistance(typed, left) - editDistance(typed, right));
  const close = editDistance(typed, nearest) <= 2 ? nearest : names.find((name) => name.startsWith(typed));
  return close && typed.length > 2 ? `; did you mean ${close}?` : "";
}

/** The arguments of one command. Each getter checks its option, and names it in the complaint. */
export class Call {
  readonly operands: string[] = [];
  private readonly values = new Map<string, string>();

  constructor(
    private readonly command: Command,
    args: string[],
  ) {
    const specs = Object.entries<OptionSpec>({ ...command.options, help: { short: "h", help: "" } });
    const options = Object.fromEntries(
      specs.map(
        ([name, { value, short }]) => [name, { type: value ? "string" : "boolean", ...(short && { short }) }] as const,
      ),
    );
    const numeric = specs.find(([, spec]) => spec.takesBareNumber)?.[0];
    let lastDigitAt = -1;
    // Not strict, as its complaints are worded for programmers.
    for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
      if (token.kind === "positional") this.operands.push(token.value);
      if (token.kind !== "option") continue;
      const { name, rawName, value, inlineValue } = token;
      if (numeric && /^-\d$/.test(rawName)) {
        // `-19` arrives as `-1` and `-9`, with one index.
        this.values.set(numeric, token.index === lastDigitAt ? this.text(numeric) + name : name);
        lastDigitAt = token.index;
        continue;
      }
      const spec = specs.find(([known]) => known === name)?.[1];
      if (!spec) {
        const names = specs.map(([known]) => `--${known}`);
        const advice = suggestion(rawName, names) || `; see bitloom ${command.name} --help`;
        throw new Failure(`${command.name} has no option ${rawName}${advice}`);
      }
      if (spec.value && (!value || (!inlineValue && /^--?[a-z]/i.test(value)))) {
        throw new Failure(`${rawName} needs a value: ${rawName} ${spec.value}`);
      }
      if (!spec.value && value !== undefined) throw new Failure(`${rawName} takes no value`);
      this.values.set(name, value ?? "");
    }
  }

  has(name: string): boolean {
    return this.values.has(name);
  }

  text(name: string): string | undefined {
    return this.values.get(name);
  }

  choice<T extends string>(name: string, choices: readonly T[]): T | undefined {
    const text = this.text(name);
    const chosen = choices.find((choice) => choice === text?.toLowerCase());
    if (text === undefined || chosen) return chosen;
    throw new Failure(`--${name} must be one of ${choices.join(", ")}, got "${text}"`);
  }

  /** Decimal, or hexadecimal after `0x`. A decimal may end in K, M, G or T, for powers of 1024. */
  integer(name: string, min: number, max: number = Number.MAX_SAFE_INTEGER, context: string = ""): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const [, hex, decimal, suffix] =
      /^(?:(0x[0-9a-f]+)|(\d+|-[1-9]\d*)(?:([kmgt])(?:ib)?)?)$/.exec(text.toLowerCase()) ?? [];
    const value = Number(hex ?? decimal) * 1024 ** (SIZE_SUFFIXES.indexOf(suffix ?? "none") + 1);
    if (value >= min && value <= max) return value;
    const range = max === Number.MAX_SAFE_INTEGER ? `of ${min} or more` : `from ${min} to ${max}`;
    throw new Failure(`--${name} must be a whole number ${range}${context}, got "${text}"`);
  }

  /** The files to read. With none, that is standard input, unless it would wait at a terminal. */
  files(): string[] {
    if (this.operands.filter((path) => path === "-").length > 1) throw new Failure("- can be read only once");
    if (this.operands.length > 0) return this.operands;
    if (!process.stdin.isTTY) return ["-"];
    const { name } = this.command;
    throw new Failure(`${name} needs a file, or - for standard input; see bitloom ${name} --help`);
  }

  onlyFile(): string {
    const files = this.files();
    if (files.length === 1) return files[0];
    const advice = "output" in this.command.options ? "; name the output with -o" : "";
    throw new Failure(`${this.command.name} takes one file, got ${files.length}${advice}`);
  }
}
