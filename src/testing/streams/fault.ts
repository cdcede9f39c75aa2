import type { Plan } from "../../inspect/assemble/assemble.js";
import type { Draw } from "./draw.js";

/** A rule of a format, and a way to draw streams that break it and no other. */
export interface Fault<Made = Plan> {
  /** That of our decoders' `DecodeError`. */
  code: string;
  rule: string;
  /** Set if zlib or libzstd may let such a stream pass. */
  isStrict?: true;
  draw(draw: Draw): Made;
}
