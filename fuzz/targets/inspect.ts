import assert from "node:assert/strict";
import { constants, deflateRawSync, deflateSync, gzipSync, type ZlibOptions } from "node:zlib";
import { DecodeError } from "bitloom";
import { gunzip, inflate, unzlib } from "bitloom/deflate";
import { type Field, type Format, inspect, type Verdict, verify } from "bitloom/inspect";
import { encodeJpeg2000, parseJpeg2000 } from "bitloom/jpeg2000";
import { zstdDecompress } from "bitloom/zstd";
import { libzstdCompress } from "../../support/peers/libzstd.js";
import { type Random, textLikeBytes } from "../../support/random.js";
import { type FuzzTarget, outcome } from "../target.js";

const LENGTHS = [0, 1, 30, 200, 700];
const maxOutputLength = 2 ** 22;

function deflateSeeds(compress: (data: Uint8Array, options: ZlibOptions) => Uint8Array, random: Random): Uint8Array[] {
  const settings: ZlibOptions[] = [{}, { level: 0 }, { strategy: constants.Z_FIXED }, { memLevel: 1, windowBits: 9 }];
  return LENGTHS.flatMap((length) => settings.map((options) => compress(textLikeBytes(random, length), options)));
}

function pictureSeeds(random: Random): Uint8Array[] {
  const image = { width: 9, height: 7, components: 3, bitDepth: 8, samples: textLikeBytes(random, 189) };
  return [{}, { decompositionLevels: 1, layers: 2, sop: true, eph: true }, { jp2: true }].map((options) =>
    encodeJpeg2000(image, options),
  );
}

interface Subject {
  seeds(random: Random): Uint8Array[];
  decode(input: Uint8Array, options: { maxOutputLength: number }): unknown;
}

const SUBJECTS: Record<Format, Subject> = {
  deflate: { seeds: (random) => deflateSeeds(deflateRawSync, random), decode: inflate },
  zlib: { seeds: (random) => deflateSeeds(deflateSync, random), decode: unzlib },
  gzip: { seeds: (random) => deflateSeeds(gzipSync, random), decode: gunzip },
  zstd: {
    seeds: (random) =>
      LENGTHS.flatMap((length) => [1, 19].map((level) => libzstdCompress(textLikeBytes(random, length), level))),
    decode: zstdDecompress,
  },
  jpeg2000: { seeds: pictureSeeds, decode: (input) => parseJpeg2000(input) },
};

function leavesOf(fields: readonly Field[], leaves: Field[] = []): Field[] {
  for (const field of fields) {
    if (field.children) leavesOf(field.children, leaves);
    else if (field.bitLength > 0) leaves.push(field);
  }
  return leaves;
}

/** Holds `inspect` to a verdict. Its leaves lie in the input and never overlap; of a valid input they leave no gap. */
function checkInspection(input: Uint8Array, format: Format | undefined, verdict: Verdict, random: Random): void {
  const depth = random(2) === 0 ? "headers" : "symbols";
  const maxFields = random(4) === 0 ? 1 + random(200) : undefined;
  const { fields, problems, ...rest } = inspect(input, { format, depth, maxFields, maxOutputLength });
  assert.deepEqual({ ...rest, problems: problems.filter(({ code }) => code !== "field-limit") }, verdict);
  let covered = 0;
  for (const { name, bitOffset, bitLength } of leavesOf(fields).sort((a, b) => a.bitOffset - b.bitOffset)) {
    assert.ok(
      verdict.ok ? bitOffset === covered : bitOffset >= covered,
      `${name} is at ${bitOffset}, after ${covered}`,
    );
    covered = bitOffset + bitLength;
  }
  assert.ok(verdict.ok ? covered === input.length * 8 : covered <= input.length * 8, `the leaves end at ${covered}`);
}

function agreement(format: Format): FuzzTarget {
  return {
    name: `inspect ${format}`,
    seeds: SUBJECTS[format].seeds,
    check(input: Uint8Array, random: Random): boolean {
      const decoded = outcome(() => SUBJECTS[format].decode(input, { maxOutputLength }));
      const verdict = verify(input, { format, maxOutputLength });
      if (decoded instanceof DecodeError) {
        const errors = verdict.problems.filter(({ severity }) => severity === "error");
        const [words] = decoded.message.split(";");
        const same = errors.find(({ code, bitOffset }) => code === decoded.code && bitOffset === decoded.bitOffset);
        assert.ok(!verdict.ok && same?.message.startsWith(words), `"${words}" is not in ${JSON.stringify(errors)}`);
      } else if (format !== "jpeg2000") {
        // JPEG 2000 alone has rules that its parser does not need.
        assert.ok(verdict.ok, "verify refuses what the decoder takes");
      }
      checkInspection(input, format, verdict, random);
      if (verdict.ok) assert.ok(verify(input, { maxOutputLength }).ok, "detection refuses a valid stream");
      return verdict.ok;
    },
  };
}

const detection: FuzzTarget = {
  name: "inspect with detection",
  seeds: (random) => Object.values(SUBJECTS).flatMap(({ seeds }) => seeds(random)),
  check(input: Uint8Array, random: Random): boolean {
    const verdict = verify(input, { maxOutputLength });
    checkInspection(input, undefined, verdict, random);
    return verdict.ok;
  },
};

export default [...(Object.keys(SUBJECTS) as Format[]).map(agreement), detection];
