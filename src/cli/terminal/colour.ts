import type { Paint, Tone } from "../../inspect/render/paint.js";

const SGR_CODES: Readonly<Record<Tone, number>> = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };

/** Colours text if `stream` is a terminal that has colours and the user has not set `NO_COLOR`. */
export function painterFor(stream: NodeJS.WriteStream): Paint {
  const isPlain = !stream.isTTY || Boolean(process.env.NO_COLOR) || process.env.TERM === "dumb";
  return (tone, text) => (isPlain || text === "" ? text : `\x1b[${SGR_CODES[tone]}m${text}\x1b[0m`);
}
