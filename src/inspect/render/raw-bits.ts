/**
 * The bits of a field, in at most `width` characters. They are written as a number is, high bit first: so in a stream
 * that starts with each byte's low bit, the first bit is on the right. Whole bytes are in hexadecimal, in file order.
 */
export function rawBits(
  bytes: Uint8Array,
  bitOffset: number,
  bitLength: number,
  order: "lsb" | "msb",
  width: number,
): string {
  const length = Math.max(0, Math.min(bitLength, bytes.length * 8 - bitOffset));
  if (bitOffset % 8 === 0 && length % 8 === 0 && length > 8) {
    const fitting = Math.floor((width + 1) / 3);
    const count = length / 8 > fitting ? fitting - 1 : length / 8;
    const shown = bytes.subarray(bitOffset / 8, bitOffset / 8 + count);
    const text = Array.from(shown, (byte) => byte.toString(16).padStart(2, "0")).join(" ");
    return count * 8 < length ? `${text} …` : text;
  }
  const count = length > width ? width - 1 : length;
  let text = "";
  for (let at = bitOffset; at < bitOffset + count; at++) {
    const byte = bytes[Math.floor(at / 8)];
    text = order === "lsb" ? ((byte >> (at % 8)) & 1) + text : text + ((byte >> (7 - (at % 8))) & 1);
  }
  if (count === length) return text;
  return order === "lsb" ? `…${text}` : `${text}…`;
}
