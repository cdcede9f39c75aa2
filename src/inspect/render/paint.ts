export type Tone = "bold" | "dim" | "red" | "green" | "yellow" | "cyan";
export type Paint = (tone: Tone, text: string) => string;

const SGR_CODES: Readonly<Record<Tone, number>> = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };

/** Wraps text in a terminal's colour codes, or leaves it plain. */
export function painter(colour: boolean): Paint {
  return (tone, text) => (!colour || text === "" ? text : `\x1b[${SGR_CODES[tone]}m${text}\x1b[0m`);
}
