/** The whole JPEG 2000 Signature box. */
export const JP2_SIGNATURE = [0, 0, 0, 12, 0x6a, 0x50, 0x20, 0x20, 0x0d, 0x0a, 0x87, 0x0a];

/** Whether the input starts with the signature, or with as much of it as it has room for. */
export function startsAsJp2(bytes: Uint8Array): boolean {
  return bytes.length > 0 && JP2_SIGNATURE.every((byte, index) => index >= bytes.length || bytes[index] === byte);
}
