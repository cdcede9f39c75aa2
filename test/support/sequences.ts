/** A parse as `[literals, length, distance]` rows. */
export const rows = ({ count, literalLengths, matchLengths, distances }) =>
  Array.from({ length: count }, (_, index) => [literalLengths[index], matchLengths[index], distances[index]]);

/** Throws unless `sequences` is a true parse of `data` from `start` to its end, within the limits. */
export function checkParse(data, start, sequences, { windowSize = 32768, minMatch = 3, maxMatch = Infinity }) {
  let at = start;
  for (const [literals, length, distance] of rows(sequences)) {
    at += literals;
    if (literals < 0 || length < minMatch || length > maxMatch || distance < 1 || distance > Math.min(at, windowSize)) {
      throw new Error(`[${literals}, ${length}, ${distance}] at ${at} is outside the limits`);
    }
    for (const end = at + length; at < end; at++) {
      if (data[at] !== data[at - distance]) throw new Error(`byte ${at} is not the one ${distance} back`);
    }
  }
  if (sequences.trailingLiterals < 0 || at + sequences.trailingLiterals !== data.length) {
    throw new Error(`the parse ends at ${at} + ${sequences.trailingLiterals}, not at ${data.length}`);
  }
}
