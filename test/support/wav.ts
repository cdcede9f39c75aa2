// Builds WAV files chunk by chunk.

export function littleEndian(value, size) {
  const bytes = Buffer.alloc(6);
  bytes.writeIntLE(value, 0, 6);
  return bytes.subarray(0, size);
}

export function chunk(tag, body, size = body.length) {
  return Buffer.concat([Buffer.from(tag), littleEndian(size, 4), body, Buffer.alloc(body.length % 2)]);
}

export const riff = (...chunks) => chunk("RIFF", Buffer.concat([Buffer.from("WAVE"), ...chunks]));

/** With `validBits`, it is WAVE_FORMAT_EXTENSIBLE. */
export function formatChunk({ channels, bits, validBits, mask = 0, tag = 1, rate = 44100 }) {
  const blockAlign = (channels * bits) / 8;
  const fields = [validBits ? 0xfffe : tag, 2, channels, 2, rate, 4, rate * blockAlign, 4, blockAlign, 2, bits, 2];
  if (validBits) fields.push(22, 2, validBits, 2, mask, 4, tag, 2);
  const parts = fields.flatMap((value, index) => (index % 2 ? [] : [littleEndian(value, fields[index + 1])]));
  if (validBits) parts.push(Buffer.from("000000001000800000aa00389b71", "hex"));
  return chunk("fmt ", Buffer.concat(parts));
}

/** Interleaved signed samples as a data chunk holds them. */
export function pcm(samples, { bits, validBits = bits }) {
  const stored = samples.map((sample) => sample * 2 ** (bits - validBits) + (bits === 8 ? 128 : 0));
  return Buffer.concat(stored.map((sample) => littleEndian(sample, bits / 8)));
}
