import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { trainZstdDictionary, zstdCompress } from "bitloom/zstd";
import { libzstdCompress } from "../../support/peers/libzstd.js";
import { writeSamples, zstdTrain } from "../../support/peers/zstd-train.js";
import { linesOf, RECORD_KINDS, records, splitOffUnseen } from "../../support/records.js";
import { type Comparison, type Contender, totalLength } from "../harness.js";

const SIZES = [4096, 32768, 112640];

const COMPRESSORS: Record<string, (record: Uint8Array, dictionary: Uint8Array) => Uint8Array> = {
  libzstd: (record, dictionary) => libzstdCompress(record, 3, dictionary),
  bitloom: (record, dictionary) => zstdCompress(record, { dictionary, checksum: false }),
};

/** The made records, and real ones where the machine has them. */
function* recordSets(): Iterable<[string, Uint8Array[]]> {
  for (const kind of RECORD_KINDS) yield [kind, records(kind, 1, 5000)];
  const [status, log] = ["/var/lib/dpkg/status", "/var/log/dpkg.log"].map((path) =>
    existsSync(path) ? readFileSync(path) : Buffer.alloc(0),
  );
  yield [
    "dpkg's packages",
    status
      .toString()
      .split("\n\n")
      .map((entry) => Buffer.from(entry)),
  ];
  yield ["dpkg's log", linesOf(log)];
}

/** The speed is that of training, for the command with its reading of files. The size is that of unseen records. */
export default function* zstdTraining(): Iterable<Comparison> {
  const folder = mkdtempSync(join(tmpdir(), "bitloom-"));
  try {
    for (const [kind, all] of recordSets()) {
      if (all.length < 500) continue;
      const { samples, unseen } = splitOffUnseen(all);
      writeSamples(join(folder, kind), samples);
      for (const size of SIZES) {
        const trainers = [
          { name: "bitloom", run: () => trainZstdDictionary(samples, { size }) },
          { name: "zstd --train", run: () => zstdTrain(join(folder, kind), size) },
        ];
        const dictionaries = trainers.map(({ run }) => run());
        for (const [compressor, compress] of Object.entries(COMPRESSORS)) {
          const contenders = trainers.map(
            (trainer, index): Contender => ({
              ...trainer,
              size: totalLength(unseen.map((record) => compress(record, dictionaries[index]))),
            }),
          );
          const title = `trainZstdDictionary, ${size / 1024} KiB for ${kind}, used by ${compressor}`;
          yield {
            title,
            amount: totalLength(samples),
            unit: "B",
            contenders,
            minSpeedRatio: 0.2,
            maxSizeRatio: 1.03,
            slow: true,
          };
        }
      }
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
