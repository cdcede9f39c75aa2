// npx tsx bench/publish.ts FILE...   with files from `npm run bench -- --json FILE`
// Rewrites the manual's figures: the tables between `<!-- figures: NAME -->` and `<!-- end -->`, and the chart.
import { readFileSync, writeFileSync } from "node:fs";
import { chart } from "./chart.js";
import type { Result } from "./harness.js";
import { speedText } from "./report.js";

/** The rows that decide the choice of a library, by their titles. */
const TABLES: Record<string, RegExp[]> = {
  headline: [
    /^inflate$/,
    /^deflate level 6$/,
    /^zstdDecompress, level 3$/,
    /^zstdCompress, level 3$/,
    /^a new process imports and inflates/,
    /^readBits, widths 1 to 24, LSB$/,
  ],
  decompressing: [/^inflate$/, /^gunzip \(/, /^inflate, 200/, /^zstdDecompress, (level 3|200-byte inputs)$/],
  compressing: [
    /^deflate (level [16]|200-byte inputs|levels 10 to 12)$/,
    /^zstdCompress, level (1|3|9|19|3, 200-byte inputs)$/,
  ],
  first: [/^a new process/],
  engines: [/^(inflate|deflate level 6|zstdDecompress, level 3)(, on \w+|, without WebAssembly)$/],
  kinds: [/worst kind/],
  blocks: [
    /^(write|read)Bits, widths 1 to 24, LSB$/,
    /^read a 12-field message, against bit-buffer/,
    /^(huffman|fse|rans|range): decompress, whole files$/,
    /^JPEG 2000 lossless, generated (photo|chart)/,
  ],
};

const results: Result[] = process.argv.slice(2).flatMap((file) => JSON.parse(readFileSync(file, "utf8")).results);

function rowsOf(name: string): Result[] {
  return TABLES[name].flatMap((title) => {
    const rows = results.filter((result) => title.test(result.title));
    if (rows.length === 0) throw new Error(`The runs have nothing like ${title}.`);
    return rows;
  });
}

function tableRow(result: Result): string {
  const [ours, ...others] = result.rows;
  const peers = others
    .filter(({ name }) => !name.startsWith("bitloom"))
    .map(({ name, speed, size }) => {
      const sizes = size && ours.size ? ` (size ${(ours.size / size).toFixed(3)})` : "";
      return `**${(ours.speed / speed).toFixed(2)}×** ${name}${sizes}`;
    });
  return `| ${result.title} | ${speedText(result, ours.speed)} | ${peers.join("<br>")} |\n`;
}

for (const page of ["README.md", "docs/benchmarks.md"]) {
  const head = "| work | bitloom | its speed, and size, over each peer's |\n|---|--:|---|\n";
  const text = readFileSync(page, "utf8").replace(
    /(<!-- figures: (\w+) -->\n).*?(<!-- end -->)/gs,
    (_, start, name, end) => `${start}${head}${rowsOf(name).map(tableRow).join("")}${end}`,
  );
  writeFileSync(page, text);
}
writeFileSync("docs/benchmarks.svg", chart(rowsOf("headline")));
