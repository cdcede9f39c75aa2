import type { LsbReader } from "../../bitio/readers/lsb-reader.js";
import type { LsbWriter } from "../../bitio/writers/lsb-writer.js";
import type { Content } from "./content.js";
import type { PlanSize } from "./limits.js";

/** What each part of a plan is assembled into. */
export interface Assembly {
  writer: LsbWriter;
  content: Content;
  dictionary: Uint8Array | undefined;
}

/** What each part of a valid stream is disassembled from. */
export interface Disassembly {
  input: Uint8Array;
  reader: LsbReader;
  size: PlanSize;
  dictionary: Uint8Array | undefined;
}
