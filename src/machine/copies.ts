/**
 * What `make` gives, from copy number `place` of its source. An engine tunes each copy of a function to the values that
 * this copy meets. The build writes the `count` copies in place of the call; without it there is one, which works alike.
 */
export function oneOfCopies<T>(_count: number, _place: number, make: () => T): T {
  return make();
}
