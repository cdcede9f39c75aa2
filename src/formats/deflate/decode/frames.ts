// What stands around the blocks in each of the three formats.
import { DecodeError } from "../../../bitio/errors.js";
import { adler32, updateAdler32 } from "../../../codes/checksums/adler32.js";
import { updateCrc32 } from "../../../codes/checksums/crc32.js";
import { decodeAll } from "../../codec/decode-all.js";
import { checkCallback, type DecodeOptions, notify } from "../../codec/decoder-core.js";
import { adviceFor, formatOf, hasStoredLengths, type StreamFormat } from "../../codec/signatures.js";
import type { Steps } from "../../codec/steps.js";
import { hex, takeField } from "../syntax/fields.js";
import { type GzipHeader, gzipHeaderGrammar, ID1, ID2 } from "../syntax/gzip-header.js";
import { readBigEndian, zlibHeaderGrammar } from "../syntax/zlib-header.js";
import { Inflater } from "./blocks.js";

/** What `gunzip`, `gunzipStream` and `GzipDecoder` take. */
export interface GunzipOptions extends DecodeOptions {
  /** Called with each member's header, before that member is decoded. */
  onHeader?: (header: GzipHeader) => void;
}

/** Fewer bytes than this pass for the start of a deflate stream too easily, unless they are all of it. */
const CONVINCING_LENGTH = 32;

/** How much of an input is tried in another format. */
const TRIAL_LENGTH = 1024;

export class RawInflater extends Inflater {
  *decode(): Steps {
    yield* this.blocks(this.dictionary);
    yield* this.trailing();
  }

  adviceOn(head: Uint8Array): string | undefined {
    return adviceFor("deflate", hasStoredLengths(head) ? undefined : formatOf(head), head);
  }
}

/** Whether `head` is sound in the format of `inflater`, as far as it goes. */
function passesFor(inflater: Inflater, head: Uint8Array): boolean {
  inflater.givesAdvice = false;
  try {
    decodeAll(inflater, head.subarray(0, TRIAL_LENGTH));
    return true;
  } catch (error) {
    return (error as DecodeError).code === "truncated" && head.length >= CONVINCING_LENGTH;
  }
}

function adviceForWrapper(own: StreamFormat, head: Uint8Array): string | undefined {
  return adviceFor(own, formatOf(head) ?? (passesFor(new RawInflater(), head) ? "deflate" : undefined), head);
}

/** RFC 1950. */
function* zlibStream(inflater: Inflater): Steps {
  const { reader, trace, dictionary } = inflater;
  trace?.open("header");
  const { windowBits, dictionaryId } = yield* zlibHeaderGrammar(reader, trace);
  trace?.close();
  if (dictionaryId !== undefined) {
    const asked = `DICTID asks for the dictionary whose Adler-32 is ${hex(dictionaryId, 8)}`;
    if (!dictionary) throw new DecodeError("dictionary-missing", `${asked}, but none was given`, 16);
    const given = adler32(dictionary);
    if (given !== dictionaryId) throw new DecodeError("dictionary-mismatch", `${asked}, not ${hex(given, 8)}`, 16);
  }
  inflater.declaredWindow = 1 << windowBits;
  const checksum = yield* inflater.blocks(dictionaryId === undefined ? undefined : dictionary, updateAdler32, 1);
  checkChecksum(inflater, "ADLER32", yield* readBigEndian(reader, "ADLER32", trace), checksum);
}

export class ZlibInflater extends Inflater {
  *decode(): Steps {
    yield* zlibStream(this);
    yield* this.trailing();
  }

  adviceOn(head: Uint8Array): string | undefined {
    return adviceForWrapper("zlib", head);
  }
}

/** RFC 1952. */
export class GzipInflater extends Inflater {
  private readonly onHeader: GunzipOptions["onHeader"];
  header: GzipHeader | undefined;

  constructor(options?: GunzipOptions) {
    super(options);
    this.onHeader = checkCallback("onHeader", options?.onHeader);
  }

  *decode(): Steps {
    const { reader, trace } = this;
    do {
      trace?.open("member");
      trace?.open("header");
      this.header = yield* gzipHeaderGrammar(reader, trace, this.verifyChecksum);
      trace?.close();
      notify("onHeader", this.onHeader, this.header);
      const start = this.outputLength;
      const checksum = yield* this.blocks(this.dictionary, updateCrc32);
      while (reader.bitsLeft < 32) yield "CRC32";
      checkChecksum(this, "CRC32", takeField(reader, "CRC32", 32, trace), checksum);
      while (reader.bitsLeft < 32) yield "ISIZE";
      const size = takeField(reader, "ISIZE", 32, trace);
      const actual = (this.outputLength - start) >>> 0;
      if (size !== actual) {
        const message = `ISIZE is ${size}, but the output's is ${actual}`;
        throw new DecodeError("length-mismatch", message, this.bitOffset - 32);
      }
      trace?.close();
      // The caller gets each member's output before the next member's header.
      if (this.outputLength > start && !this.isOneCall) yield;
      while (reader.bitsLeft < 16 && !this.ended) yield "the next member";
    } while (this.startsMember());
    yield* this.trailing();
  }

  adviceOn(head: Uint8Array): string | undefined {
    return adviceForWrapper("gzip", head);
  }

  /** A lone ID1 at the end of the input is taken for a member that was cut short, unless any bytes may follow. */
  private startsMember(): boolean {
    const { reader } = this;
    if (reader.bitsLeft >= 16) return reader.peekBits(16) === (ID1 | (ID2 << 8));
    return reader.bitsLeft > 0 && reader.peekBits(8) === ID1 && !this.allowTrailing;
  }
}

/** gzip, zlib or raw deflate, whichever its first bytes say. */
export class DetectingInflater extends GzipInflater {
  private format: StreamFormat = "deflate";

  override *decode(): Steps {
    // No stream is shorter than two bytes.
    this.format = formatOf(yield* this.head(2)) ?? "deflate";
    if (this.format === "gzip") return yield* super.decode();
    if (this.format === "zlib" && hasStoredLengths(yield* this.head(5))) {
      const trial = new ZlibInflater({ dictionary: this.dictionary, allowTrailing: true });
      if (!passesFor(trial, yield* this.head(TRIAL_LENGTH))) this.format = "deflate";
    }
    yield* this.format === "zlib" ? zlibStream(this) : this.blocks(this.dictionary);
    yield* this.trailing();
  }

  override adviceOn(head: Uint8Array): string | undefined {
    const seen = formatOf(head);
    return adviceFor(this.format, seen === "zstd" ? seen : undefined, head);
  }

  private *head(length: number): Steps<Uint8Array> {
    while (this.available < length && !this.ended) yield "the header";
    return this.peekBytes(Math.min(length, this.available));
  }
}

function checkChecksum(decoder: Inflater, name: string, stored: number, computed: number): void {
  if (decoder.verifyChecksum && stored !== computed) {
    const message = `${name} is ${hex(stored, 8)}, but the output's is ${hex(computed, 8)}`;
    throw new DecodeError("checksum-mismatch", message, decoder.bitOffset - 32);
  }
}
