/** An integer with its thousands set off: `1,048,576`. */
export function grouped(count: number): string {
  return count < 1000 ? String(count) : String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** `1 bit`, `2,048 bits`. */
export function counted(count: number, noun: string, plural: string = `${noun}s`): string {
  return `${grouped(count)} ${count === 1 ? noun : plural}`;
}

/** A bit offset as byte.bit: 83 is `10.3`. */
export function byteDotBit(bitOffset: number): string {
  return `${Math.floor(bitOffset / 8)}.${bitOffset % 8}`;
}
