// Compiled by types.test.ts, and never run.
import { bigLeb128, type Code, HuffmanCode, LsbReader, LsbWriter, leb128, patchBits, zigzag } from "bitloom";

const writer = new LsbWriter();
new Blob([writer.wholeBytes, writer.finish()]);
writer.writeBit(true);
writer.writeArray([1, 2] as const, 2);
export const words: BigInt64Array = new LsbReader(writer.finish()).readArray(new BigInt64Array(1), 4);

export const big: Code<bigint> = zigzag(bigLeb128);
export const small: Code[] = [leb128].map(zigzag);
export const codes: HuffmanCode[] = [[1, 1]].map(HuffmanCode.fromLengths);
HuffmanCode.fromCodewords(["0", undefined, { bits: 2, length: 2 }]);

// @ts-expect-error Plain bytes have no order of their own.
patchBits(writer.finish(), 0, 1, 1);
