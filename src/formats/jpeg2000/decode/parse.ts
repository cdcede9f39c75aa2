import { type ByteSource, checkBoolean, checkOptions, toBytes } from "../../../bitio/arguments.js";
import { startsAsJp2 } from "../syntax/boxes.js";
import { byteCount, FieldReader } from "../syntax/fields.js";
import type { Codestream } from "../syntax/structure.js";
import { Jp2Reader } from "./boxes.js";
import { readCodestream } from "./codestream.js";
import type { ParseContext, ParseListeners } from "./context.js";
import { budgetFor, type Jpeg2000Limits } from "./limits.js";

/** Options of `parseJpeg2000`. */
export interface Jpeg2000ParseOptions extends Jpeg2000Limits {
  /** Let other bytes than zeros follow the codestream or the last box. The default is false. */
  allowTrailing?: boolean;
}

/**
 * Finds every packet of a JPEG 2000 Part 1 codestream, raw or in a JP2 file, and reads its header. It decodes no
 * pixels. Bad input, a passed limit and the features of other parts give a `DecodeError`.
 *
 * @example
 * for (const { tile, packets } of parseJpeg2000(bytes).tileParts) {
 *   for (const { layer, precinct, bodyOffset, bodyLength } of packets) console.log(tile.index, layer, bodyLength);
 * }
 */
export function parseJpeg2000(bytes: ByteSource, options?: Jpeg2000ParseOptions): Codestream {
  return readJpeg2000(toBytes("bytes", bytes), checkOptions(options));
}

/** The parser, as the inspector shares it. With `listeners` the result has no packets. */
export function readJpeg2000(bytes: Uint8Array, options: Jpeg2000ParseOptions, listeners?: ParseListeners): Codestream {
  const allowTrailing = checkBoolean("allowTrailing", options.allowTrailing ?? false);
  const context: ParseContext = {
    fields: new FieldReader(bytes, listeners?.trace),
    budget: budgetFor(bytes.length, options),
    keepsPackets: listeners === undefined,
    trace: listeners?.trace,
    warn: listeners?.warn,
  };
  if (startsAsJp2(bytes)) return new Jp2Reader(context, () => readTail(context, allowTrailing)).read();
  const codestream = readCodestream(context);
  readTail(context, allowTrailing);
  return codestream;
}

/** Passes over what is left of the input, or of the box that holds the codestream. */
function readTail({ fields, warn }: ParseContext, allowTrailing: boolean): void {
  const { bytes, offset, available } = fields;
  if (available === 0) return;
  let zeros = 0;
  while (zeros < available && bytes[offset + zeros] === 0) zeros++;
  if (zeros === available) {
    fields.skip("zero padding", zeros);
    warn?.(
      "trailing-padding",
      `the end is followed by ${byteCount(zeros)} of zeros, where some decoders allow nothing`,
      offset * 8,
    );
    return;
  }
  fields.skip("trailing data", available);
  const found = `the end is followed by ${byteCount(available)}`;
  if (!allowTrailing) throw fields.fault("trailing-data", `${found}; only zeros may follow, without allowTrailing`);
  warn?.("trailing-data", found, offset * 8);
}
