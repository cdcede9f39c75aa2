import { DecodeError } from "../../../bitio/errors.js";
import type { Trace } from "../../../bitio/trace.js";
import type { Fields, Unit } from "../syntax/fields.js";
import { readSegment } from "../syntax/marker-segment.js";
import type { Codestream, ImageGrid, ParsedPacket, TilePart } from "../syntax/structure.js";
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
  forPacketHeader(fields: Fields): Trace;
  /** For offsets in the joined data of `spans`, a list that may still grow. */
  forPackedHeaders(spans: readonly Span[]): Trace;
}

/** Is told of each part of the input once the parser has accepted it. */
export interface Observer {
  /** Any marker segment but SOP. */
  segment(segment: Unit): void;
  /** A box comes after those inside it. `runsToEnd` says that its LBox is 0. */
  box(box: Unit, parent: string | undefined, runsToEnd: boolean): void;
  /** After the main header's segments. */
  mainHeader(image: ImageGrid): void;
  /** After the segments of a tile-part's header, and before its packets. */
  tilePartHeader(part: TilePart): void;
  /** `start` is where its bytes in `part` start. Under PPT, a packet that has none may come after `part` has ended. */
  packet(part: TilePart, packet: ParsedPacket, start: number): void;
  tilePartEnd(part: TilePart): void;
  /** `bitOffset` is that of EOC. */
  codestreamEnd(bitOffset: number): void;
}

/** Who listens to a parse. */
export interface ParseListeners {
  trace?: CodestreamTrace;
  warn?: Trace["warn"];
  observer?: Observer;
}

/** What all parts of the parser share. */
export interface ParseContext extends ParseListeners {
  readonly fields: Fields;
  readonly budget: Budget;
  /** A listener wants the verdict or the trace alone, so its packets are not collected. */
  readonly keepsPackets: boolean;
  /** Whether the caller wants what comes before a fault. */
  readonly isPartial: boolean;
  /** What has been read so far, once the main header is whole. */
  codestream?: Codestream;
}

/** `readSegment`, for a segment whose marker has just been read. The observer is told of it. */
export function readObserved<T>(
  { fields, observer }: ParseContext,
  name: string,
  lengthName: string,
  read: () => T,
): T {
  if (!observer) return readSegment(fields, lengthName, read);
  const start = fields.offset - 2;
  let result: T | undefined;
  const readAndKeep = (): void => {
    result = read();
  };
  observer.segment(readSegment(fields, lengthName, () => fields.record(name, start, readAndKeep)));
  return result as T;
}

/** Runs `read` for what it gets through. A fault has been found already, so another is of no interest. */
export function salvage(read: () => void): void {
  try {
    read();
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
  }
}
