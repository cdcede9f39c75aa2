import { type Paint, painter } from "../../inspect/render/paint.js";

/** Whether `stream` is a terminal that has colours, and the user has not set `NO_COLOR`. */
export function hasColours(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== "dumb";
}

export function painterFor(stream: NodeJS.WriteStream): Paint {
  return painter(hasColours(stream));
}
