import { DecodeError } from "../../../bitio/errors.js";
import { MsbReader } from "../../../bitio/readers/msb-reader.js";
import { MsbWriter } from "../../../bitio/writers/msb-writer.js";
import { Fields } from "../syntax/fields.js";
import type { ParseContext, Span } from "./context.js";
import { relocated } from "./stored-header.js";

/** The PPM or PPT marker segments of one header, by their Zppm or Zppt. They may come in any order. */
export type PackedSegments = Map<number, Pick<Span, "offset" | "bookmark"> & { data: Uint8Array }>;

/** The index of the span that holds byte `position` of the joined data, or of the last span. */
export function spanIndexAt(spans: readonly Span[], position: number): number {
  let low = 0;
  for (let high = spans.length - 1; low < high; ) {
    const middle = (low + high + 1) >> 1;
    if (spans[middle].start <= position) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Packet headers that are stored apart from their bodies (A.7.4, A.7.5). Any field may straddle two segments. */
export class PackedHeaders {
  /** Reads the joined data. */
  fields: Fields;
  private readonly joined = new MsbWriter({ initialCapacity: 0 });
  private readonly spans: Span[] = [];
  private copy: Uint8Array | undefined = undefined;

  constructor(
    context: ParseContext,
    readonly marker: "PPM" | "PPT",
  ) {
    this.fields = new Fields(new MsbReader(this.joined.wholeBytes), context.trace?.forPackedHeaders(this.spans));
  }

  append(segments: PackedSegments): void {
    for (const [, { offset, data, bookmark }] of [...segments].sort(([left], [right]) => left - right)) {
      this.spans.push({ start: this.joined.bytePosition, offset, length: data.length, bookmark });
      this.joined.writeBytes(data);
    }
    const { offset, trace } = this.fields;
    this.fields = new Fields(new MsbReader(this.joined.wholeBytes), trace);
    this.fields.reader.seek(offset * 8);
    this.fields.end = this.joined.bytePosition;
    this.fields.endField = `the ${this.marker} data`;
  }

  /** Runs `read`, and gives its errors their offset in the input. */
  read<T>(read: (fields: Fields) => T): T {
    try {
      return read(this.fields);
    } catch (error) {
      throw relocated(error, (bitOffset) => this.locate(bitOffset));
    }
  }

  /** An error at the first byte that is still unread. */
  fault(message: string): DecodeError {
    return new DecodeError("length-mismatch", message, this.locate(this.fields.offset * 8));
  }

  /** All the data, once nothing more will be appended. */
  finish(): Uint8Array {
    this.copy ??= this.joined.finish();
    return this.copy;
  }

  private locate(bitOffset: number): number {
    const { start, offset } = this.spans[spanIndexAt(this.spans, Math.floor(bitOffset / 8))];
    return bitOffset + (offset - start) * 8;
  }
}
