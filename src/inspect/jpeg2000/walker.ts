import type { Trace } from "../../bitio/trace.js";
import type { Bookmark, CodestreamTrace, Span } from "../../formats/jpeg2000/decode/context.js";
import type { Fields } from "../../formats/jpeg2000/syntax/fields.js";
import { wholeInputDecoder } from "../detect/whole-input.js";
import type { Recorder, Walker } from "../walker.js";
import { explainJpeg2000 } from "./meanings.js";
import { PackedTrace } from "./packed-trace.js";
import { checkJpeg2000 } from "./rules/check.js";
import { StuffedTrace } from "./stuffed-trace.js";

/** Hands what the parser reads to a recorder. A packet's codeword segments are this format's symbols. */
class RecordingTrace implements CodestreamTrace {
  private readonly packed: PackedTrace[] = [];

  constructor(private readonly recorder: Recorder) {}

  field(name: string, bitOffset: number, bitLength: number, value?: number | string, meaning?: string): void {
    this.recorder.field(name, bitOffset, bitLength, value, meaning);
  }

  open(name: string): void {
    this.recorder.open(name);
  }

  close(value?: number | string, meaning?: string): void {
    this.recorder.close(value, meaning);
  }

  warn(): void {}

  wantsSegments(): boolean {
    return this.recorder.wantsSymbols();
  }

  bookmark(bitOffset: number, bitLength: number): Bookmark {
    return this.recorder.bookmark(bitOffset, bitLength);
  }

  forPacketHeader(fields: Fields): Trace {
    return new StuffedTrace(fields.trace ?? this, fields.ahead(), fields.offset);
  }

  forPackedHeaders(spans: readonly Span[]): Trace {
    const trace = new PackedTrace(this.recorder, spans);
    this.packed.push(trace);
    return trace;
  }

  flush(): void {
    for (const trace of this.packed) trace.flush();
  }
}

export const jpeg2000Walker: Walker = {
  bitOrder: "msb",
  categories: {
    "packet header": "packet headers",
    SOP: "packet headers",
    EPH: "packet headers",
    "packet body": "code-blocks",
    QCD: "tables",
    QCC: "tables",
    TLM: "tables",
    PLM: "tables",
    PLT: "tables",
    COM: "metadata",
    "unknown marker": "metadata",
    DBox: "metadata",
    PROFILE: "metadata",
    "palette entries": "tables",
    padding: "padding",
    "padding (continued)": "padding",
    "stuffed bit": "padding",
    "zero padding": "padding",
    "trailing data": "padding",
  },
  explain: explainJpeg2000,
  decoder: (options, trace) => wholeInputDecoder((bytes) => checkJpeg2000(bytes, options, trace.warn.bind(trace))),
  walk(bytes, recorder, options) {
    const trace = new RecordingTrace(recorder);
    try {
      checkJpeg2000(bytes, options, () => {}, trace);
    } finally {
      trace.flush();
    }
  },
};
