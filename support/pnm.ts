import type { Jpeg2000Image } from "bitloom/jpeg2000";

/** Reads a binary PGM (`P5`) or PPM (`P6`) image of 1 to 16 bits. */
export function readPnm(bytes: Uint8Array): Jpeg2000Image {
  const gap = String.raw`(?:\s|#.*[\r\n])+`;
  const header = new RegExp(String.raw`^P([56])${gap}(\d+)${gap}(\d+)${gap}(\d+)\s`);
  const match = header.exec(Buffer.from(bytes.subarray(0, 4096)).toString("latin1"));
  if (!match) throw new Error("This is no binary PGM or PPM image.");
  const [kind, width, height, maxValue] = match.slice(1).map(Number);
  const components = kind === 5 ? 1 : 3;
  const bitDepth = 32 - Math.clz32(maxValue);
  const count = width * height * components;
  const data = bytes.subarray(match[0].length);
  if (data.length < count * Math.ceil(bitDepth / 8)) throw new Error("The PNM image is cut short.");
  const samples =
    bitDepth <= 8
      ? new Uint8Array(data.subarray(0, count))
      : Uint16Array.from({ length: count }, (_, index) => data[index * 2] * 256 + data[index * 2 + 1]);
  return { width, height, components, bitDepth, samples };
}
