import { counted } from "../words.js";

const UNITS = ["KiB", "MiB", "GiB", "TiB"];

/** `900 bytes`, `1.5 MiB`. */
export function sizeInWords(byteCount: number): string {
  if (byteCount < 1024) return counted(Math.round(byteCount), "byte");
  const power = Math.min(Math.floor(Math.log2(byteCount) / 10), UNITS.length);
  return `${(byteCount / 1024 ** power).toFixed(1)} ${UNITS[power - 1]}`;
}
