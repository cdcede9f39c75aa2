// Small records of the kinds that dictionaries are trained on. Those of any seed share one vocabulary.
import { type Random, seededRandom } from "./random.js";

/** What records are drawn from. Earlier choices and words are the more common. */
class Source {
  readonly random: Random;
  private readonly vocabulary: string[];

  constructor(seed: number) {
    const spelling = seededRandom(0);
    const syllable = (): string => "tnsrldcmpbfgvk"[spelling(1 + spelling(14))] + "eaiou"[spelling(5)];
    this.vocabulary = Array.from({ length: 4000 }, () => Array.from({ length: 1 + spelling(4) }, syllable).join(""));
    this.random = seededRandom(seed);
  }

  pick<T>(...choices: T[]): T {
    return choices[this.random(1 + this.random(choices.length))];
  }

  word(): string {
    return this.vocabulary[this.random(1 + this.random(1 + this.random(1 + this.random(this.vocabulary.length))))];
  }

  words(count: number, separator: string = " "): string {
    return Array.from({ length: count }, () => this.word()).join(separator);
  }

  hex(digits: number): string {
    return Array.from({ length: digits }, () => this.random(16).toString(16)).join("");
  }

  time(): string {
    return new Date(Date.UTC(2026, 0) + this.random(2e9)).toISOString();
  }

  browser(): string {
    const system = this.pick("Windows NT 10.0; Win64; x64", "Macintosh; Intel Mac OS X 10_15_7", "X11; Linux x86_64");
    const engine = this.pick("AppleWebKit/537.36 (KHTML, like Gecko) Chrome", "Gecko/20100101 Firefox");
    return `Mozilla/5.0 (${system}) ${engine}/${this.pick(131, 130, 129, 128, 115)}.0`;
  }
}

function jsonEvent(source: Source): string {
  const details = source.pick<() => object>(
    () => ({ type: "page_view", path: `/${source.words(2, "/")}`, referrer: `https://${source.word()}.example/` }),
    () => ({ type: "search", query: source.words(1 + source.random(4)), results: source.random(500) }),
    () => ({ type: "purchase", cents: source.random(20000), currency: source.pick("USD", "EUR", "GBP", "JPY") }),
    () => ({ type: "error", message: `Cannot read properties of undefined (reading '${source.word()}')` }),
  );
  const user = { name: source.word(), plan: source.pick("free", "team", "enterprise"), agent: source.browser() };
  return JSON.stringify({ id: source.hex(16), time: source.time(), ...details(), user });
}

function logLine(source: Source): string {
  const request = `${source.pick("GET", "POST", "PUT")} /${source.words(1 + source.random(3), "/")} HTTP/1.1`;
  const result = `${source.pick(200, 304, 404, 500)} ${source.random(50000)}`;
  return `192.0.2.${source.random(256)} - - [${source.time()}] "${request}" ${result} "${source.browser()}"\n`;
}

function packageDescription(source: Source): string {
  const version = (): string => `${source.random(4)}.${source.random(20)}-${source.pick(1, 2, 3)}`;
  const needs = Array.from({ length: 1 + source.random(6) }, () => `lib${source.word()} (>= ${version()})`);
  const team = source.word();
  return `Package: ${source.words(2, "-")}
Priority: ${source.pick("optional", "important", "required")}
Section: ${source.pick("libs", "devel", "utils", "doc", "net")}
Installed-Size: ${source.random(9000)}
Maintainer: The ${team} team <${team}@lists.example>
Architecture: ${source.pick("amd64", "all")}
Version: ${version()}
Depends: ${needs.join(", ")}
Description: ${source.words(5)}
 ${source.words(10 + source.random(60))}.
 This package contains the ${source.pick("shared library", "development files", "documentation")}.
`;
}

const KINDS = { "JSON events": jsonEvent, "log lines": logLine, "package descriptions": packageDescription };

export type RecordKind = keyof typeof KINDS;

export const RECORD_KINDS = Object.keys(KINDS) as RecordKind[];

export function records(kind: RecordKind, seed: number, count: number): Uint8Array[] {
  const source = new Source(seed);
  return Array.from({ length: count }, () => new TextEncoder().encode(KINDS[kind](source)));
}

/** `bytes` as records of one length, but for the last. */
export function cutInto(bytes: Uint8Array, length: number): Uint8Array[] {
  return Array.from({ length: Math.ceil(bytes.length / length) }, (_, at) =>
    bytes.subarray(at * length, (at + 1) * length),
  );
}

export function linesOf(bytes: Uint8Array): Uint8Array[] {
  return Buffer.from(bytes)
    .toString("latin1")
    .split("\n")
    .map((line) => Buffer.from(line, "latin1"));
}

/** Keeps every tenth record from training. */
export function splitOffUnseen(all: readonly Uint8Array[]): { samples: Uint8Array[]; unseen: Uint8Array[] } {
  return { samples: all.filter((_, index) => index % 10 > 0), unseen: all.filter((_, index) => index % 10 === 0) };
}
