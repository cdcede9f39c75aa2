import type { Trace } from "../../../bitio/trace.js";
import type { FieldReader } from "../syntax/fields.js";
import type { Budget } from "./limits.js";

/** Runs `report` as if an earlier group of the trace were still open. */
export type Bookmark = (report: () => void) => void;

/** The data of one PPM or PPT marker segment. */
export interface Span {
  /** Where it starts in the joined data. */
  start: number;
  /** Where it starts in the input. */
  offset: number;
  length: number;
  bookmark: Bookmark | undefined;
}

/** A trace, with what it takes to follow packet headers to where their bits are stored. */
export interface CodestreamTrace extends Trace {
  /** Whether a packet's body is to be reported one codeword segment at a time. */
  wantsSegments(): boolean;
  /** For bits whose fields are reported later. */
  bookmark(bitOffset: number, bitLength: number): Bookmark;
  /** For the packet header at which `fields` stands. Its offsets count from there, and take in the stuffed bits. */
  forPacketHeader(fields: FieldReader): Trace;
  /** For offsets in the joined data of `spans`, a list that may still grow. */
  forPackedHeaders(spans: readonly Span[]): Trace;
}

/** Who listens to a parse. */
export interface ParseListeners {
  trace?: CodestreamTrace;
  warn?: Trace["warn"];
}

/** What all parts of the parser share. */
export interface ParseContext extends ParseListeners {
  readonly fields: FieldReader;
  readonly budget: Budget;
  /** A listener wants the verdict or the trace alone, so its packets are not collected. */
  readonly keepsPackets: boolean;
}
