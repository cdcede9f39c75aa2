/**
 * Hears what a grammar reads. Header readers take one as an optional last argument, which is how the decoder, the
 * public readers and the inspector share them. Offsets are in bits from the start of the grammar's input.
 */
export interface Trace {
  /** A leaf, named as in its specification. */
  field(name: string, bitOffset: number, bitLength: number, value?: number | string, meaning?: string): void;
  /** Starts a group. The fields up to the matching `close` are its children, and it spans them. */
  open(name: string): void;
  close(value?: number | string, meaning?: string): void;
  /** Something that decodes here but troubles other decoders. */
  warn(code: string, message: string, bitOffset: number): void;
}
