// A FLAC encoder (RFC 9639) with fixed predictors and partitioned Rice coding.
//   npx tsx examples/flac-encoder.ts INPUT.wav OUTPUT.flac
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { bestRiceParameter, crc, LsbWriter, MsbWriter, rice, writeAll, zigzag } from "bitloom";
import { type Audio, readWav } from "./wav.js";

const BLOCK_SIZE = 4096;
const MAX_PARTITION_ORDER = 5;
/** A frame header's codes for the bit depth. 0 points to STREAMINFO. */
const DEPTH_CODES: Record<number, number> = { 8: 1, 12: 2, 16: 4, 20: 5, 24: 6 };

const crc8 = crc({ width: 8, polynomial: 0x07 });
const crc16 = crc({ width: 16, polynomial: 0x8005 });

function encodeFlac(audio: Audio): Uint8Array {
  const { sampleRate, bitsPerSample, channels } = audio;
  if (channels.length > 8 || bitsPerSample < 4 || bitsPerSample > 24 || sampleRate < 1 || sampleRate >= 2 ** 20) {
    const found = `${channels.length} channels of ${bitsPerSample} bits at ${sampleRate} Hz`;
    throw new Error(`this encoder takes up to 8 channels of 4 to 24 bits, below 2^20 Hz, but got ${found}`);
  }
  const writer = new MsbWriter();
  writeMetadata(writer, audio);
  for (let start = 0; start < channels[0].length; start += BLOCK_SIZE) {
    const block = channels.map((samples) => samples.subarray(start, start + BLOCK_SIZE));
    writeFrame(writer, start / BLOCK_SIZE, block, bitsPerSample);
  }
  return writer.finish();
}

function writeMetadata(writer: MsbWriter, { sampleRate, bitsPerSample, channels, channelMask }: Audio): void {
  writer.writeBytes(Buffer.from("fLaC"));
  writer.writeBits(0, 8); // STREAMINFO
  writer.writeBits(34, 24);
  writer.writeArray(Uint16Array.of(BLOCK_SIZE, BLOCK_SIZE), 16);
  writer.writeBits(0, 48); // the frame sizes are not known
  writer.writeBits(sampleRate, 20);
  writer.writeBits(channels.length - 1, 3);
  writer.writeBits(bitsPerSample - 1, 5);
  writer.writeBits(channels[0].length, 36);
  const pcm = new LsbWriter();
  for (let index = 0; index < channels[0].length; index++) {
    for (const samples of channels) pcm.writeSigned(samples[index], Math.ceil(bitsPerSample / 8) * 8);
  }
  writer.writeBytes(createHash("md5").update(pcm.wholeBytes).digest());

  // The speaker layout goes in a Vorbis comment, whose lengths are little-endian.
  const comments = new LsbWriter();
  const mask = Buffer.from(`WAVEFORMATEXTENSIBLE_CHANNEL_MASK=0x${channelMask.toString(16)}`);
  comments.writeArray(channelMask ? Uint32Array.of(0, 1, mask.length) : Uint32Array.of(0, 0), 32);
  if (channelMask) comments.writeBytes(mask);
  writer.writeBits(0x84, 8); // the last block, VORBIS_COMMENT
  writer.writeBits(comments.bytePosition, 24);
  writer.writeBytes(comments.wholeBytes);
}

function writeFrame(writer: MsbWriter, frameNumber: number, block: Int32Array[], bitsPerSample: number): void {
  const start = writer.bytePosition;
  writer.writeBits(0xfff8, 16); // sync code, fixed block size
  writer.writeBits(7, 4); // the block size follows in 16 bits
  writer.writeBits(0, 4); // the sample rate is in STREAMINFO
  writer.writeBits(block.length - 1, 4); // independent channels
  writer.writeBits(DEPTH_CODES[bitsPerSample] ?? 0, 3);
  writer.writeBit(0);
  writeCodedNumber(writer, frameNumber);
  writer.writeBits(block[0].length - 1, 16);
  writer.writeBits(crc8(writer.wholeBytes.subarray(start)), 8);
  for (const samples of block) writeSubframe(writer, samples, bitsPerSample);
  writer.align();
  writer.writeBits(crc16(writer.wholeBytes.subarray(start)), 16);
}

/** Laid out as UTF-8 is. */
function writeCodedNumber(writer: MsbWriter, value: number): void {
  let more = value < 0x80 ? 0 : 1;
  while (more > 0 && value >= 2 ** (6 + 5 * more)) more++;
  writer.writeBits((more ? (0xff80 >> more) & 0xff : 0) | (value >> (6 * more)), 8);
  while (more-- > 0) writer.writeBits(0x80 | ((value >> (6 * more)) & 0x3f), 8);
}

function writeSubframe(writer: MsbWriter, samples: Int32Array, bitsPerSample: number): void {
  if (samples.every((sample) => sample === samples[0])) {
    writer.writeBits(0, 8); // constant
    writer.writeSigned(samples[0], bitsPerSample);
    return;
  }
  // The fixed predictor of order n leaves the nth differences.
  const residuals = [samples];
  for (let last = samples; residuals.length < Math.min(5, samples.length); residuals.push(last)) {
    const before = last;
    last = before.subarray(1).map((value, index) => value - before[index]);
  }
  const order = indexOfLeast(residuals.map((values) => values.reduce((sum, value) => sum + Math.abs(value), 0)));
  const start = writer.bitPosition;
  writer.writeBits((8 + order) << 1, 8);
  writer.writeArray(samples.subarray(0, order), bitsPerSample);
  writeResidual(writer, residuals[order], order);
  if (writer.bitPosition - start > 8 + samples.length * bitsPerSample) {
    writer.truncate(start);
    writer.writeBits(1 << 1, 8); // verbatim
    writer.writeArray(samples, bitsPerSample);
  }
}

function writeResidual(writer: MsbWriter, residual: Int32Array, predictorOrder: number): void {
  const blockSize = residual.length + predictorOrder;
  const folded = residual.map((value) => (value << 1) ^ (value >> 31));
  const plans: { from: number; to: number; k: number; bits: number }[][] = [];
  for (let parts = 1; parts <= 2 ** MAX_PARTITION_ORDER; parts *= 2) {
    const size = blockSize / parts;
    if (!Number.isInteger(size) || size <= predictorOrder) break;
    const plan = Array.from({ length: parts }, (_, part) => {
      // The warm-up samples count towards the first partition.
      const [from, to] = [Math.max(0, part * size - predictorOrder), (part + 1) * size - predictorOrder];
      const values = folded.subarray(from, to);
      const k = bestRiceParameter(values);
      return { from, to, k, bits: values.reduce((bits, value) => bits + (value >> k) + 1 + k, 4) };
    });
    plans.push(plan);
  }
  const partitionOrder = indexOfLeast(plans.map((plan) => plan.reduce((sum, { bits }) => sum + bits, 0)));
  const parameterBits = plans[partitionOrder].some(({ k }) => k > 14) ? 5 : 4;
  writer.writeBits(parameterBits - 4, 2);
  writer.writeBits(partitionOrder, 4);
  for (const { from, to, k } of plans[partitionOrder]) {
    writer.writeBits(k, parameterBits);
    writeAll(writer, zigzag(rice(k)), residual.subarray(from, to));
  }
}

function indexOfLeast(costs: number[]): number {
  return costs.indexOf(Math.min(...costs));
}

const [input, output] = process.argv.slice(2);
try {
  if (!output) throw new Error("usage: flac-encoder.ts INPUT.wav OUTPUT.flac");
  const wav = readFileSync(input);
  const flac = encodeFlac(readWav(wav));
  writeFileSync(output, flac);
  console.log(`${wav.length} bytes of WAV became ${flac.length} bytes of FLAC`);
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
