// Stuffing is one to one. So whatever is read must be written back as the same bytes, however the input is cut.
import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { DecodeError, StuffedReader, StuffedWriter, type Stuffing } from "bitloom";
import { encode, readSpectrum, writeSpectrum } from "../../examples/jpeg.js";
import type { Random } from "../../support/random.js";
import { type FuzzTarget, outcome } from "../target.js";

const TELLING_BYTES = [0x00, 0x00, 0x00, 0x01, 0x03, 0x04, 0x7f, 0xff, 0xff];

/** Copies fields and markers to `writer` until the input fails, and gives that failure. */
function transcribe(
  reader: StuffedReader,
  writer: StuffedWriter,
  takeMore: () => boolean,
  random: Random,
): DecodeError {
  for (let width = 1 + random(53); ; ) {
    const value = outcome(() => reader.readBits(width));
    if (!(value instanceof DecodeError)) {
      writer.writeBits(value, width);
      width = 1 + random(53);
    } else if (value.code === "truncated" && takeMore()) {
      strictEqual(reader.bitPosition, writer.bitPosition);
    } else if (width > 1) {
      width = reader.bitsLeft || 1;
    } else if (value.code !== "unexpected-marker") {
      return value;
    } else {
      writer.writeMarker(reader.readMarker());
    }
  }
}

function stuffedTarget(stuffing: Stuffing): FuzzTarget {
  return {
    name: `${stuffing} stuffing`,
    seeds: (random) =>
      Array.from({ length: 20 }, () => {
        const writer = new StuffedWriter({ stuffing });
        for (let left = random(60); left > 0; left--) {
          writer.writeBits(TELLING_BYTES[random(TELLING_BYTES.length)], 8);
          if (stuffing === "jpeg" && random(20) === 0) writer.writeMarker(0xd0);
        }
        return writer.finish();
      }),
    check(input, random) {
      const [whole, cut] = [input.length, 0].map((given) => {
        const reader = new StuffedReader(input.subarray(0, given), { stuffing });
        const writer = new StuffedWriter({ stuffing });
        let at = given;
        const takeMore = (): boolean => {
          if (at >= input.length) return false;
          const size = random(12);
          reader.append(input.subarray(at, at + size));
          at += size;
          return true;
        };
        const { code, bitOffset } = transcribe(reader, writer, takeMore, random);
        return { code, bitOffset, bytes: writer.finish(), end: reader.bytePosition };
      });
      deepStrictEqual(cut, whole);
      // The FFs that may come before a marker are dropped.
      const read = input
        .subarray(0, whole.end)
        .filter((byte, at) => stuffing !== "jpeg" || (byte & input[at + 1]) < 0xff);
      ok(read.every((byte, at) => byte === whole.bytes[at]) && whole.bytes.length <= read.length + 1);
      return whole.code === "truncated";
    },
  };
}

const jpegExample: FuzzTarget = {
  name: "the JPEG example",
  seeds: (random) =>
    [0, 1, 2].map((interval) => {
      const pixels = Uint8Array.from({ length: 17 * 9 }, (_, at) => at + random(40));
      return encode({ width: 17, height: 9, pixels }, 4 * interval, interval);
    }),
  check(input) {
    const spectrum = outcome(() => readSpectrum(input));
    if (spectrum instanceof DecodeError) return false;
    // Without the first coefficients' sums, which may pass what a difference holds.
    spectrum.coefficients = spectrum.coefficients.map((value, at) => (at % 64 === 0 ? value % 1024 : value));
    deepStrictEqual(readSpectrum(writeSpectrum(spectrum, 3)), spectrum);
    return true;
  },
};

export default [stuffedTarget("jpeg2000"), stuffedTarget("jpeg"), stuffedTarget("h264"), jpegExample];
