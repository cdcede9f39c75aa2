// RFC 8878, section 3.1.1.5.

/** The repeat offsets after a sequence, with its own offset first. */
export function nextOffsets(repeats: readonly number[], offsetValue: number, literalsLength: number): number[] {
  const [first, second, third] = repeats;
  if (offsetValue > 3) return [offsetValue - 3, first, second];
  const choice = literalsLength > 0 ? offsetValue : offsetValue + 1;
  if (choice === 1) return [first, second, third];
  return choice === 2 ? [second, first, third] : [choice === 3 ? third : first - 1, first, second];
}
