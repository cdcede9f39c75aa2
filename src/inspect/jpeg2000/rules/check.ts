// The rules of ITU-T T.800 that packets can be found without. The parser lets a file break them; the inspector does not.
// What the standard forbids is an error. What it tells readers to ignore, or leaves in doubt, is a warning.
import { DecodeError } from "../../../bitio/errors.js";
import type { CodestreamTrace, Observer } from "../../../formats/jpeg2000/decode/context.js";
import { type Jpeg2000ParseOptions, readJpeg2000 } from "../../../formats/jpeg2000/decode/parse.js";
import { BoxRules } from "./boxes.js";
import { LengthListRules } from "./length-lists.js";
import { PacketRules } from "./packets.js";
import { PackedHeaderRules } from "./ppm-and-ppt.js";
import { ProfileRules } from "./profiles.js";
import { QuantizationRules } from "./quantization.js";
import { SegmentRules } from "./segments.js";
import type { Warn } from "./units.js";

/**
 * Parses the input, and holds it to every rule. A broken rule is thrown only at the end, so that the trace gets all the
 * fields, and so that a file which the parser refuses gets the parser's error.
 */
export function checkJpeg2000(
  bytes: Uint8Array,
  options: Jpeg2000ParseOptions,
  warn: Warn,
  trace?: CodestreamTrace,
): void {
  const boxes = new BoxRules(bytes.length, warn);
  const ruleSets: Partial<Observer>[] = [
    new SegmentRules(warn),
    new ProfileRules(warn),
    new QuantizationRules(warn),
    new PacketRules(bytes, warn),
    new LengthListRules(warn),
    new PackedHeaderRules(warn),
    boxes,
  ];
  let broken: DecodeError | undefined;
  function tell(event: (rules: Partial<Observer>) => void): void {
    if (broken) return;
    try {
      for (const rules of ruleSets) event(rules);
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      broken = error;
    }
  }
  const observer: Observer = {
    segment: (segment) => tell((rules) => rules.segment?.(segment)),
    box: (box, parent, runsToEnd) => tell((rules) => rules.box?.(box, parent, runsToEnd)),
    mainHeader: (image) => tell((rules) => rules.mainHeader?.(image)),
    tilePartHeader: (part) => tell((rules) => rules.tilePartHeader?.(part)),
    packet: (part, packet, start) => tell((rules) => rules.packet?.(part, packet, start)),
    tilePartEnd: (part) => tell((rules) => rules.tilePartEnd?.(part)),
    codestreamEnd: (bitOffset) => tell((rules) => rules.codestreamEnd?.(bitOffset)),
  };
  readJpeg2000(bytes, options, { trace, warn, observer });
  if (broken) throw broken;
  boxes.fileEnd();
}
