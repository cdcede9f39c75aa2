import { type ByteSource, checkBoolean, checkOptions, toBytes } from "../../../bitio/arguments.js";
import { DecodeError } from "../../../bitio/errors.js";
import { MsbReader } from "../../../bitio/readers/msb-reader.js";
import { startsAsJp2 } from "../syntax/boxes.js";
import { byteCount, Fields } from "../syntax/fields.js";
import type { Codestream } from "../syntax/structure.js";
import { Jp2Reader } from "./boxes.js";
import { readCodestream } from "./codestream.js";
import type { ParseContext, ParseListeners } from "./context.js";
import { budgetFor, type Jpeg2000Limits } from "./limits.js";

/** Options of `parseJpeg2000`. */
export interface Jpeg2000ParseOptions extends Jpeg2000Limits {
  /** Let other bytes than zeros follow the codestream or the last box. The default is false. */
  allowTrailing?: boolean;
  /**
   * At a fault after the main header, such as a cut or a missing EOC, return the whole packets before it, with the fault
   * as the result's `error`. The default is false.
   */
  partial?: boolean;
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
    fields: new Fields(new MsbReader(bytes), listeners?.trace),
    budget: budgetFor(bytes.length, options),
    keepsPackets: listeners === undefined,
    isPartial: listeners === undefined && checkBoolean("partial", options.partial ?? false),
    ...listeners,
  };
  try {
    if (startsAsJp2(bytes)) return new Jp2Reader(context, () => readTail(context, allowTrailing)).read();
    const codestream = readCodestream(context);
    readTail(context, allowTrailing);
    return codestream;
  } catch (error) {
    if (!(context.isPartial && context.codestream && error instanceof DecodeError)) throw error;
    return { ...context.codestream, error };
  }
}

/** Passes over what is left of the input, or of the box that holds the codestream. */
function readTail({ fields, warn }: ParseContext, allowTrailing: boolean): void {
  const { offset, available } = fields;
  if (available === 0) return;
  if (fields.ahead().every((byte) => byte === 0)) {
    fields.skip("zero padding", available);
    warn?.(
      "trailing-padding",
      `the end is followed by ${byteCount(available)} of zeros, where some decoders allow nothing`,
      offset * 8,
    );
    return;
  }
  fields.skip("trailing data", available);
  const found = `the end is followed by ${byteCount(available)}`;
  if (!allowTrailing) throw fields.fault("trailing-data", `${found}; only zeros may follow, without allowTrailing`);
  warn?.("trailing-data", found, offset * 8);
}
