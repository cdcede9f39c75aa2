/** Pasted text cannot be read in some notation. */
export class Complaint extends Error {
  constructor(
    message: string,
    readonly lineNumber?: number,
  ) {
    super(message);
  }
}

/** A piece of the text, short enough for a message. */
export function quoted(token: string): string {
  return JSON.stringify(token.length > 24 ? `${token.slice(0, 24)}…` : token);
}
