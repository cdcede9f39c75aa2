// A search engine's posting list, the rising numbers of the documents that hold a word, under four codes.
//   npx tsx examples/posting-list.ts [TEXT_FILE WORD]
// Each line of text in the file is a document. Without a file, the list is made up.
import { deepStrictEqual } from "node:assert";
import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import {
  bestGolombParameter,
  type Code,
  eliasDelta,
  eliasGamma,
  golomb,
  interpolative,
  MsbReader,
  MsbWriter,
  offset,
  readAll,
  writeAll,
} from "bitloom";

type ListCode = Code<ArrayLike<number>>;

/** Distances are at least 1, and small where a word is common. */
function gapsOf(postings: ArrayLike<number>): Uint32Array {
  return Uint32Array.from(postings, (posting, index) => posting - (postings[index - 1] ?? -1));
}

/** A code for a whole list of `count` postings, from a code for one gap. */
function byGaps(code: Code, count: number): ListCode {
  return {
    write: (writer, postings) => writeAll(writer, code, gapsOf(postings)),
    read(reader) {
      let posting = -1;
      return Array.from(readAll(reader, code, new Uint32Array(count)), (gap) => (posting += gap));
    },
    bitLength: (postings) => gapsOf(postings).reduce((bits, gap) => bits + code.bitLength(gap), 0),
  };
}

function fail(message: string): never {
  console.error(message);
  process.exit(1);
}

function search(path: string, word: string): boolean[] {
  const bytes = readFileSync(path);
  const encoding = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)] ?? "utf-8";
  if (encoding === "utf-8" && !isUtf8(bytes)) fail(`${path} is in a legacy encoding. Save it as UTF-8.`);
  const fold = (text: string): string => text.normalize().toLowerCase();
  const lines = fold(new TextDecoder(encoding).decode(bytes)).match(/\S.*/g) ?? [];
  return lines.map((line) => line.split(/[^\p{L}\p{N}]+/u).includes(fold(word)));
}

/** Like a real word, it comes in bursts. */
function madeUp(): boolean[] {
  let state = 1;
  return Array.from({ length: 100_000 }, (_, document) => {
    state = (state * 48271) % 2147483647;
    return state % 100 < (document % 5000 < 300 ? 60 : 1);
  });
}

const [path, word] = process.argv.slice(2);
if (path && !word) fail("usage: posting-list.ts [TEXT_FILE WORD]");
const hits = path ? search(path, word) : madeUp();
const postings = hits.flatMap((hit, document) => (hit ? [document] : []));
const count = postings.length;
if (count === 0) fail(`No line of ${path} has the word "${word}".`);

const m = bestGolombParameter(gapsOf(postings).map((gap) => gap - 1));
const codes: Record<string, ListCode> = {
  gamma: byGaps(eliasGamma, count),
  delta: byGaps(eliasDelta, count),
  [`golomb(${m})`]: byGaps(offset(golomb(m), 1), count),
  interpolative: interpolative(hits.length, { count }),
};

console.log(`${count} of ${hits.length} documents`);
for (const [name, code] of Object.entries(codes)) {
  const writer = new MsbWriter();
  code.write(writer, postings);
  deepStrictEqual(code.read(new MsbReader(writer.finish())), postings);
  console.log(`${name.padEnd(16)}${(writer.bitPosition / count).toFixed(2)} bits per entry`);
}
