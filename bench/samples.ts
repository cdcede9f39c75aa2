/** Twenty pieces of `length` bytes from all over each input, as short messages. */
export function samples(inputs: Uint8Array[], length: number): Uint8Array[] {
  return inputs.flatMap((input) =>
    Array.from({ length: 20 }, (_, index) => input.subarray((input.length * index) / 20).slice(0, length)),
  );
}
