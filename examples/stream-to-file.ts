// Writes any number of fields to a file in constant memory, through a Node stream or a Web stream.
// Run it with: npx tsx examples/stream-to-file.ts OUT
import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { fileURLToPath } from "node:url";
import { MsbWriter } from "bitloom";

const PIECE_BYTES = 16_384;

/** The values as 13-bit fields, a piece at a time. The writer's one buffer is all the memory that it keeps. */
function* pieces(values: Iterable<number>): Generator<Uint8Array, void> {
  const writer = new MsbWriter({ buffer: new Uint8Array(PIECE_BYTES) });
  const ready: Uint8Array[] = [];
  for (const value of values) {
    if (writer.bitsLeft < 13) {
      writer.flush((bytes) => ready.push(bytes));
      yield* ready.splice(0);
    }
    writer.writeBits(value, 13);
  }
  yield writer.finish();
}

export function throughNodeStream(values: Iterable<number>, file: NodeJS.WritableStream): Promise<void> {
  return pipeline(pieces(values), file);
}

export function throughWebStream(values: Iterable<number>, file: WritableStream<Uint8Array>): Promise<void> {
  const source = pieces(values);
  return new ReadableStream<Uint8Array>({
    pull(controller) {
      const next = source.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
  }).pipeTo(file);
}

export function* sawtooth(count: number): Generator<number> {
  for (let index = 0; index < count; index++) yield index % 8192;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  if (process.argv[2])
    await throughNodeStream(sawtooth(10_000_000), createWriteStream(process.argv[2], { flags: "wx" }));
  else console.error("Name a new file to write.");
}
