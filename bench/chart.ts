import type { Result } from "./harness.js";

const WIDTH = 860;
const ROW = 19;
/** Where 1× lies, and how far a doubling goes. */
const AXIS = 590;
const OCTAVE = 62;
const TICKS = [0.25, 0.5, 1, 2, 4, 8];

const STYLE = `
  text { font: 12px system-ui, sans-serif; fill: #1f2328 } .work { font-weight: 600 }
  line { stroke: #d0d7de } .even { stroke: #57606a } .faster { fill: #1a7f64 } .slower { fill: #c4572b }`;

const xOf = (ratio: number): number => Math.round(AXIS + Math.log2(ratio) * OCTAVE);

function bar(y: number, peer: string, ratio: number): string {
  const x = xOf(ratio);
  const label = `<text x="${Math.max(x, AXIS) + 5}" y="${y}">${ratio.toFixed(2)}×</text>`;
  const size = `x="${Math.min(x, AXIS)}" y="${y - 11}" width="${Math.abs(x - AXIS)}" height="14"`;
  return `<text x="330" y="${y}">${peer}</text><rect class="${ratio < 1 ? "slower" : "faster"}" ${size}/>${label}`;
}

/** Bars on a logarithmic scale, to the right where bitloom is faster and to the left where it is slower. */
export function chart(results: Result[]): string {
  const marks: string[] = [];
  let y = 58;
  for (const { title, rows } of results) {
    marks.push(`<text class="work" x="12" y="${y}">${title}</text>`);
    for (const { name, speed } of rows.filter((row) => !row.name.startsWith("bitloom"))) {
      marks.push(bar(y, name, rows[0].speed / speed));
      y += ROW;
    }
    y += 6;
  }
  const grid = TICKS.map((ratio) => {
    const x = xOf(ratio);
    const line = `<line class="${ratio === 1 ? "even" : ""}" x1="${x}" y1="42" x2="${x}" y2="${y - 12}"/>`;
    return `${line}<text x="${x}" y="36" text-anchor="middle">${ratio}×</text>`;
  });
  const title = "bitloom's speed over each peer's";
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${y}" width="${WIDTH}" role="img">`,
    `<title>${title}</title><style>${STYLE}</style><rect width="100%" height="100%" fill="#fff"/>`,
    `<text class="work" x="${AXIS}" y="16" text-anchor="middle">${title}</text>`,
    ...grid,
    ...marks,
    "</svg>\n",
  ].join("\n");
}
