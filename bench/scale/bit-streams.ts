import { strictEqual } from "node:assert";
import { LsbReader, patchBits, StuffedReader, StuffedWriter } from "bitloom";
import type { ScaleCase } from "../scale-run.js";

const NOTHING = new Uint8Array(0);

const readers = {
  "an LSB reader": () => new LsbReader(NOTHING),
  "an H.264 reader": () => new StuffedReader(NOTHING, { stuffing: "h264" }),
};

export default [
  ...Object.entries(readers).map(([kind, open]) => ({
    name: `${kind} that waits for everything, in chunks of 16 bytes`,
    prepare: (size: number) => () => {
      const reader = open();
      const chunk = new Uint8Array(16).fill(0x55);
      while (reader.bitsLeft < size * 8) reader.append(chunk);
      strictEqual(reader.readBytes(size).at(-1), 0x55);
    },
  })),
  {
    name: "a JPEG marker after nothing but FFs, in chunks of 16 bytes",
    prepare: (size) => () => {
      const reader = new StuffedReader(NOTHING, { stuffing: "jpeg" });
      const chunk = new Uint8Array(16).fill(0xff);
      for (let at = 0; reader.nextMarker === undefined; at += 16)
        reader.append(at < size ? chunk : Uint8Array.of(0xd9));
      strictEqual(reader.readMarker(), 0xd9);
    },
  },
  {
    name: "JPEG markers alone",
    prepare(size) {
      const bytes = new Uint8Array(size).map((_, at) => (at % 2 ? 0xd0 : 0xff));
      return () => {
        const reader = new StuffedReader(bytes, { stuffing: "jpeg" });
        while (reader.bytePosition < size - 1) strictEqual(reader.readMarker(), 0xd0);
      };
    },
  },
  {
    name: "H.264 zeros, with a patch after each 100 bytes",
    prepare: (size) => () => {
      const writer = new StuffedWriter({ stuffing: "h264" });
      const zeros = new Uint8Array(100);
      while (writer.bitPosition < size * 8) {
        writer.writeBytes(zeros);
        patchBits(writer, writer.bitPosition - 40, 1, 8);
      }
      strictEqual(new StuffedReader(writer.finish(), { stuffing: "h264" }).bitsLeft, writer.bitPosition);
    },
  },
] satisfies ScaleCase[];
