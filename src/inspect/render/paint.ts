export type Tone = "bold" | "dim" | "red" | "green" | "yellow" | "cyan";
export type Paint = (tone: Tone, text: string) => string;
