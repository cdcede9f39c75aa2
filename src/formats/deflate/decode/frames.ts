// What stands around the blocks in each of the three formats.
import { mustBe } from "../../../bitio/arguments.js";
import { DecodeError } from "../../../bitio/errors.js";
import { adler32, updateAdler32 } from "../../../codes/checksums/adler32.js";
import { updateCrc32 } from "../../../codes/checksums/crc32.js";
import type { DecodeOptions } from "../../codec/decoder-core.js";
import type { Steps } from "../../codec/steps.js";
import { hex, takeField } from "../syntax/fields.js";
import { type GzipHeader, gzipHeaderGrammar, ID1, ID2 } from "../syntax/gzip-header.js";
import { readBigEndian, zlibHeaderGrammar } from "../syntax/zlib-header.js";
import { Inflater } from "./blocks.js";

export class RawInflater extends Inflater {
  *decode(): Steps {
    yield* this.blocks(this.dictionary);
    yield* this.trailing();
  }
}

/** RFC 1950. */
export class ZlibInflater extends Inflater {
  *decode(): Steps {
    const { trace, dictionary } = this;
    trace?.open("header");
    const { windowBits, dictionaryId } = yield* zlibHeaderGrammar(this, trace);
    trace?.close();
    if (dictionaryId !== undefined) {
      const asked = `DICTID asks for the dictionary whose Adler-32 is ${hex(dictionaryId, 8)}`;
      if (!dictionary) throw new DecodeError("dictionary-missing", `${asked}, but none was given`, 16);
      const given = adler32(dictionary);
      if (given !== dictionaryId) throw new DecodeError("dictionary-mismatch", `${asked}, not ${hex(given, 8)}`, 16);
    }
    this.declaredWindow = 1 << windowBits;
    const checksum = yield* this.blocks(dictionaryId === undefined ? undefined : dictionary, updateAdler32, 1);
    checkChecksum(this, "ADLER32", yield* readBigEndian(this, "ADLER32", trace), checksum);
    yield* this.trailing();
  }
}

/** What `gunzip`, `gunzipStream` and `GzipDecoder` take. */
export interface GunzipOptions extends DecodeOptions {
  /** Called with each member's header, before that member is decoded. */
  onHeader?: (header: GzipHeader) => void;
}

/** RFC 1952. */
export class GzipInflater extends Inflater {
  private readonly onHeader: GunzipOptions["onHeader"];
  header: GzipHeader | undefined;

  constructor(options?: GunzipOptions) {
    super(options);
    this.onHeader = options?.onHeader;
    if (this.onHeader !== undefined && typeof this.onHeader !== "function") {
      throw new TypeError(mustBe("onHeader", "a function", this.onHeader));
    }
  }

  *decode(): Steps {
    const { trace, onHeader } = this;
    do {
      trace?.open("member");
      trace?.open("header");
      this.header = yield* gzipHeaderGrammar(this, trace, this.verifyChecksum);
      trace?.close();
      try {
        onHeader?.(this.header);
      } catch (error) {
        // A falsy failure would pass for the end of a good stream.
        throw error || new Error(`onHeader threw ${error}`);
      }
      const start = this.outputLength;
      const checksum = yield* this.blocks(this.dictionary, updateCrc32);
      while (this.available < 4) yield "CRC32";
      checkChecksum(this, "CRC32", takeField(this, "CRC32", 32, trace), checksum);
      while (this.available < 4) yield "ISIZE";
      const size = takeField(this, "ISIZE", 32, trace);
      const actual = (this.outputLength - start) >>> 0;
      if (size !== actual) {
        throw new DecodeError(
          "length-mismatch",
          `ISIZE is ${size}, but the output's is ${actual}`,
          this.bitOffset - 32,
        );
      }
      trace?.close();
      // The caller gets each member's output before the next member's header.
      if (this.outputLength > start && !this.isOneCall) yield;
      while (this.available < 2 && !this.ended) yield "the next member";
    } while (this.startsMember());
    yield* this.trailing();
  }

  /** A lone ID1 at the end of the input is taken for a member that was cut short, unless any bytes may follow. */
  private startsMember(): boolean {
    return (
      this.peekBits(16) === (ID1 | (ID2 << 8)) ||
      (this.available === 1 && this.peekBits(8) === ID1 && !this.allowTrailing)
    );
  }
}

function checkChecksum(decoder: Inflater, name: string, stored: number, computed: number): void {
  if (decoder.verifyChecksum && stored !== computed) {
    const message = `${name} is ${hex(stored, 8)}, but the output's is ${hex(computed, 8)}`;
    throw new DecodeError("checksum-mismatch", message, decoder.bitOffset - 32);
  }
}
