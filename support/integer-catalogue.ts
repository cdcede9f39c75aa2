// The integer codes and stream orders that the fixtures, the fuzz targets and the benchmarks go through.
import * as bitloom from "bitloom";

const { eliasGamma, expGolomb, golomb, limitLength, offset, rice, truncatedBinary, unary, varint, zeta, zigzag } =
  bitloom;

/** By the expression that makes each. The fixtures name these, so none may be dropped. */
export const CODES: Record<string, bitloom.Code> = {
  unary,
  unaryOnes: bitloom.unaryOnes,
  eliasGamma,
  eliasDelta: bitloom.eliasDelta,
  eliasOmega: bitloom.eliasOmega,
  fibonacci: bitloom.fibonacci,
  leb128: bitloom.leb128,
  signedLeb128: bitloom.signedLeb128,
  signedExpGolomb: bitloom.signedExpGolomb,
  "truncatedBinary(1000)": truncatedBinary(1000),
  "truncatedBinary(2 ** 53 - 3)": truncatedBinary(2 ** 53 - 3),
  "golomb(7)": golomb(7),
  "golomb(10, ones)": golomb(10, { polarity: "ones" }),
  "golomb(10 ** 15)": golomb(10 ** 15),
  "rice(3)": rice(3),
  "rice(2, ones)": rice(2, { polarity: "ones" }),
  "rice(50)": rice(50),
  "expGolomb(0)": expGolomb(0),
  "expGolomb(3)": expGolomb(3),
  "zeta(3)": zeta(3),
  "zeta(10)": zeta(10),
  "varint(3)": varint(3),
  "zigzag(rice(4))": zigzag(rice(4)),
  "zigzag(eliasGamma)": zigzag(eliasGamma),
  "zigzag(leb128)": zigzag(bitloom.leb128),
  "offset(unary, 1)": offset(unary, 1),
  "offset(eliasGamma, -1)": offset(eliasGamma, -1),
  "limitLength(expGolomb(0), 63)": limitLength(expGolomb(0), 63),
};

export interface StreamOrder {
  Writer: new (options?: bitloom.WriterOptions) => bitloom.BitWriter | bitloom.BackwardWriter;
  Reader: new (bytes: Uint8Array, options?: bitloom.ReaderOptions) => bitloom.BitReader;
}

export const ORDERS: Record<string, StreamOrder> = {
  msb: { Writer: bitloom.MsbWriter, Reader: bitloom.MsbReader },
  lsb: { Writer: bitloom.LsbWriter, Reader: bitloom.LsbReader },
  stuffed: { Writer: bitloom.StuffedWriter, Reader: bitloom.StuffedReader },
  backward: { Writer: bitloom.BackwardWriter, Reader: bitloom.BackwardReader },
};

/** Those of `values` that `code` takes in 128 bits or fewer. */
export function takenBy(code: bitloom.Code, values: number[]): number[] {
  return values.filter((value) => {
    try {
      return code.bitLength(value) <= 128;
    } catch (error) {
      if (error instanceof RangeError) return false;
      throw error;
    }
  });
}

export function encodeAll<T>(order: StreamOrder, code: bitloom.Code<T>, values: ArrayLike<T>): Uint8Array {
  const writer = new order.Writer();
  bitloom.writeAll(writer, code, values);
  return writer.finish();
}
