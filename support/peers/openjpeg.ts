// OpenJPEG's WebAssembly build, through @cornerstonejs/codec-openjpeg. That package's own glue takes only one or
// three components, and turns negative samples into 0 at depths of up to 8 bits.
import { createRequire } from "node:module";
import type { Jpeg2000Image } from "bitloom/jpeg2000";

interface FrameInfo {
  width: number;
  height: number;
  bitsPerSample: number;
  componentCount: number;
  isSigned: boolean;
}

interface Library {
  J2KEncoder: new () => {
    getDecodedBuffer(frame: FrameInfo): Uint8Array;
    getEncodedBuffer(): Uint8Array;
    setDecompositions(levels: number): void;
    encode(): void;
    delete(): void;
  };
  J2KDecoder: new () => {
    getEncodedBuffer(length: number): Uint8Array;
    getDecodedBuffer(): Uint8Array;
    getFrameInfo(): FrameInfo;
    decodeSubResolution(levelsDropped: number, layers: number): void;
    delete(): void;
  };
}

export interface OpenJpeg {
  /** Lossless, to a raw codestream. It needs 2^levels samples on each side. */
  encode(image: Jpeg2000Image, levels?: number): Uint8Array;
  /** Takes a raw codestream or a JP2 file, and uses all its layers unless told a number. Throws at any complaint. */
  decode(bytes: Uint8Array, layers?: number): Required<Jpeg2000Image>;
}

function sampleArray(bitDepth: number, signed: boolean): new (source: ArrayBuffer) => Jpeg2000Image["samples"] {
  if (bitDepth <= 8) return signed ? Int8Array : Uint8Array;
  return signed ? Int16Array : Uint16Array;
}

export async function loadOpenJpeg(): Promise<OpenJpeg> {
  let complaints: string[] = [];
  const print = (line: string): void => {
    if (!line.startsWith("[INFO]") && line.trim()) complaints.push(line);
  };
  const load = createRequire(import.meta.url)("@cornerstonejs/codec-openjpeg/wasmjs");
  const library: Library = await load({ print, printErr: print });

  return {
    encode({ width, height, components, bitDepth, signed = false, samples }, levels = 5) {
      const encoder = new library.J2KEncoder();
      try {
        const frame = { width, height, bitsPerSample: bitDepth, componentCount: components, isSigned: signed };
        const input = encoder.getDecodedBuffer(frame);
        if (input.length !== samples.byteLength) throw new Error("samples must take 1 byte each up to 8 bits, else 2");
        input.set(new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength));
        encoder.setDecompositions(levels);
        encoder.encode();
        return new Uint8Array(encoder.getEncodedBuffer());
      } finally {
        encoder.delete();
      }
    },

    decode(bytes, layers = 0) {
      const decoder = new library.J2KDecoder();
      try {
        complaints = [];
        decoder.getEncodedBuffer(bytes.length).set(bytes);
        decoder.decodeSubResolution(0, layers);
        if (complaints.length > 0) throw new Error(`OpenJPEG says: ${complaints.join("; ")}`);
        const { width, height, componentCount: components, bitsPerSample: bitDepth, isSigned } = decoder.getFrameInfo();
        const samples = new (sampleArray(bitDepth, isSigned))(new Uint8Array(decoder.getDecodedBuffer()).buffer);
        return { width, height, components, bitDepth, signed: isSigned, samples };
      } finally {
        decoder.delete();
      }
    },
  };
}
