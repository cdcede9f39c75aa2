import { getSystemErrorMap } from "node:util";

export const EXIT_BAD_DATA = 1;
export const EXIT_WRONG_CALL = 2;

/** Ends the command with a message and no stack trace. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly exitCode: number = EXIT_WRONG_CALL,
  ) {
    super(message);
  }
}

/** Whoever read standard output has gone, as `head` does. That ends the command in silence. */
export class ClosedPipe extends Error {}

/** The code of an error from the operating system, such as `"ENOENT"`. */
export function systemCode(error: unknown): string | undefined {
  return error instanceof Error ? (error as NodeJS.ErrnoException).code : undefined;
}

/** For `catch`: rewords the system's error as `cannot read a.gz: no such file or directory`. */
export function cannot(action: string): (error: unknown) => never {
  return (error) => {
    if (systemCode(error) === undefined) throw error;
    const { code, errno = 0, message } = error as NodeJS.ErrnoException;
    const reason = code === "EISDIR" ? "it is a directory" : (getSystemErrorMap().get(errno)?.[1] ?? message);
    throw new Failure(`cannot ${action}: ${reason}`);
  };
}
