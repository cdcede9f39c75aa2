// The fixed values of a JP2 file (ITU-T T.800 annex I).

/** The whole JPEG 2000 Signature box. */
export const JP2_SIGNATURE = [0, 0, 0, 12, 0x6a, 0x50, 0x20, 0x20, 0x0d, 0x0a, 0x87, 0x0a];

/** Whether the input starts with the signature, or with as much of it as it has room for. */
export function startsAsJp2(bytes: Uint8Array): boolean {
  return bytes.length > 0 && JP2_SIGNATURE.every((byte, index) => index >= bytes.length || bytes[index] === byte);
}

/** C in the Image Header box. */
export const WAVELET_COMPRESSION = 7;
/** BPC in the Image Header box, where a Bits Per Component box gives the depths. */
export const VARYING_DEPTH = 255;

// METH
export const ENUMERATED_COLOURSPACE = 1;
export const RESTRICTED_ICC_PROFILE = 2;
// EnumCS
export const SRGB = 16;
export const GREYSCALE = 17;
export const SYCC = 18;
// Typ
export const COLOUR_CHANNEL = 0;
export const OPACITY_CHANNEL = 1;
export const PREMULTIPLIED_OPACITY_CHANNEL = 2;
// Asoc
export const WHOLE_IMAGE = 0;
/** As Typ or Asoc. */
export const UNSPECIFIED = 0xffff;
