// Holds drawn streams to bitloom's decoders, to zlib and libzstd, and to the disassembler.
import { setImmediate } from "node:timers/promises";
import { gunzipSync, inflateRawSync, inflateSync } from "node:zlib";
import { DecodeError } from "bitloom";
import { type DecodeOptions, gunzip, inflate, unzlib } from "bitloom/deflate";
import { assemble, disassemble, type Plan, type PlanFormat } from "bitloom/inspect";
import { zstdDecompress } from "bitloom/zstd";
import { LibzstdError, libzstdDecompress } from "./peers/libzstd.js";
import { sampleInvalid, sampleValid } from "./plans.js";

type Decode = (bytes: Uint8Array, options: { dictionary?: Uint8Array }) => Uint8Array;

export const OURS: Record<PlanFormat, (bytes: Uint8Array, options?: DecodeOptions) => Uint8Array> = {
  deflate: inflate,
  zlib: unzlib,
  gzip: gunzip,
  zstd: zstdDecompress,
};

const REFERENCES: Record<PlanFormat, Decode> = {
  deflate: inflateRawSync,
  zlib: inflateSync,
  gzip: gunzipSync,
  zstd: libzstdDecompress,
};

/** Streams are drawn so many at a time. */
const BATCH = 200;
/** Disassembling takes longer than all the rest. */
const MAX_DISASSEMBLED = 5000;

const isRefusal = (error: unknown): boolean =>
  error instanceof LibzstdError || /^Z_/.test((error as { code: string }).code);

function demand(condition: boolean, fault: string, plan: Plan): void {
  if (!condition) throw new Error(`${fault}: ${JSON.stringify(plan)}`);
}

async function* batches(count: number, seed: number): AsyncGenerator<[size: number, seed: number]> {
  for (let done = 0; done < count; done += BATCH) {
    yield [Math.min(BATCH, count - done), Math.imul(seed, 0x9e3779b1) + done];
    // node:zlib frees a failed stream only once the event loop turns.
    await setImmediate();
  }
}

/** Throws unless both decoders give each stream's output, and the first 5,000 come back from their plans. */
export async function agreeOnValid(
  format: PlanFormat,
  count: number,
  seed: number,
  dictionary?: Uint8Array,
): Promise<void> {
  let done = 0;
  for await (const batch of batches(count, seed)) {
    for (const { plan, bytes, output } of sampleValid(format, ...batch, { dictionary })) {
      const gives = (expected: Uint8Array, what: string, run: () => Uint8Array): void => {
        try {
          if (Buffer.compare(run(), expected) !== 0) throw new Error("other bytes");
        } catch (error) {
          demand(false, `${what} gave ${error}`, plan);
        }
      };
      gives(output, "the reference", () => REFERENCES[format](bytes, { dictionary }));
      gives(output, "bitloom", () => OURS[format](bytes, { dictionary }));
      if (done++ < MAX_DISASSEMBLED)
        gives(bytes, "the disassembled plan", () => assemble(disassemble(bytes, { format, dictionary })));
    }
  }
}

/** Throws unless bitloom gives each stream's code. Returns how often the reference let each rule pass. */
export async function agreeOnInvalid(
  format: PlanFormat,
  count: number,
  seed: number,
  strict: boolean,
): Promise<Record<string, number>> {
  const passed: Record<string, number> = {};
  for await (const batch of batches(count, seed)) {
    for (const { plan, bytes, code, rule } of sampleInvalid(format, ...batch, { strict })) {
      let found = "no error";
      try {
        OURS[format](bytes);
      } catch (error) {
        found = error instanceof DecodeError ? error.code : String(error);
      }
      demand(found === code, `bitloom gave ${found}, not ${code}, for "${rule}"`, plan);
      try {
        REFERENCES[format](bytes, {});
        passed[rule] = (passed[rule] ?? 0) + 1;
      } catch (error) {
        if (!isRefusal(error)) throw error;
      }
    }
  }
  return passed;
}
