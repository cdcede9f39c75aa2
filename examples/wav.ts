// Reads the PCM samples of a WAV file, for the FLAC example. RIFF is little-endian, which is the LSB order.
import { LsbReader, subReader } from "bitloom";

export interface Audio {
  sampleRate: number;
  bitsPerSample: number;
  channels: Int32Array[];
  /** Which speakers the channels are for, or 0 if the file does not say. */
  channelMask: number;
}

interface Format extends Omit<Audio, "channels"> {
  channelCount: number;
  /** A sample lies in the top bits of its container. */
  containerBits: number;
}

const WAVE_FORMAT_PCM = 1;
const WAVE_FORMAT_EXTENSIBLE = 0xfffe;

export function readWav(bytes: Uint8Array): Audio {
  const tagAt = (at: number): string => String.fromCharCode(...bytes.subarray(at, at + 4));
  if (!["RIFF", "RF64"].includes(tagAt(0)) || tagAt(8) !== "WAVE") throw new Error("this is not a WAV file");
  const reader = new LsbReader(bytes);
  reader.skip(12 * 8);
  let format: Format | undefined;
  let longSize: number | undefined;
  while (reader.bitsLeft >= 64) {
    const tag = tagAt(reader.bytePosition);
    reader.skip(32);
    let size = reader.readBits(32);
    // RF64 has the size in its ds64 chunk. A program that wrote to a pipe could not go back to fill it in.
    const isOpen = size === 0xffffffff || (size >= 0x7fffef00 && size <= 0x80000000);
    if (tag === "data" && isOpen) size = longSize || reader.bitsLeft / 8;
    if (size * 8 > reader.bitsLeft) throw new Error(`the WAV file ends inside its ${JSON.stringify(tag)} chunk`);
    const chunk = subReader(reader, size * 8);
    if (tag === "data") {
      if (!format) break;
      if (size === 0 && reader.bitsLeft > 0 && !/^[\w ]{4}$/.test(tagAt(reader.bytePosition))) {
        return readSamples(reader, format);
      }
      return readSamples(chunk, format);
    }
    if (tag === "fmt ") format = readFormat(chunk);
    if (tag === "ds64") longSize = Number(chunk.readBigBits(128) >> 64n);
    if (reader.bitsLeft > 0) reader.align(undefined, 16);
  }
  throw new Error('the WAV file needs a "fmt " chunk and then a "data" chunk');
}

function readFormat(chunk: LsbReader): Format {
  let formatTag = chunk.readBits(16);
  const channelCount = chunk.readBits(16);
  const sampleRate = chunk.readBits(32);
  chunk.skip(32); // bytes per second
  const containerBits = (chunk.readBits(16) * 8) / channelCount;
  let bitsPerSample = chunk.readBits(16);
  let channelMask = 0;
  if (formatTag === WAVE_FORMAT_EXTENSIBLE) {
    chunk.skip(16); // the size of the extension
    bitsPerSample = chunk.readBits(16) || bitsPerSample;
    channelMask = chunk.readBits(32);
    formatTag = chunk.readBits(16); // the start of the subformat's GUID
  }
  if (formatTag !== WAVE_FORMAT_PCM) {
    throw new Error(
      `the samples must be integer PCM, but the format tag is ${formatTag}${formatTag === 3 ? ", floating point" : ""}`,
    );
  }
  if (![8, 16, 24, 32].includes(containerBits) || bitsPerSample > containerBits) {
    throw new Error(`samples of ${bitsPerSample} bits in containers of ${containerBits} bits are not supported`);
  }
  return { sampleRate, bitsPerSample, channelMask, channelCount, containerBits };
}

function readSamples(chunk: LsbReader, { channelCount, containerBits, ...format }: Format): Audio {
  const length = Math.floor(chunk.bitsLeft / (containerBits * channelCount));
  const interleaved = chunk.readArray(new Int32Array(length * channelCount), containerBits);
  // One byte may be padding.
  if (chunk.bitsLeft > 8) throw new Error("the WAV file ends inside a sample");
  // Only 8-bit samples are unsigned.
  const signed = containerBits === 8 ? interleaved.map((sample) => (sample & 0xff) - 128) : interleaved;
  const spare = containerBits - format.bitsPerSample;
  if (signed.some((sample) => sample & ((1 << spare) - 1))) {
    throw new Error(`the samples have more than the ${format.bitsPerSample} valid bits that the header states`);
  }
  const channels = Array.from({ length: channelCount }, (_, channel) =>
    new Int32Array(length).map((_, index) => signed[index * channelCount + channel] >> spare),
  );
  return { ...format, channels };
}
