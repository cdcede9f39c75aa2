import { deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { gunzip, inflate, unzlib } from "bitloom/deflate";
import { encodeJpeg2000 } from "bitloom/jpeg2000";
import { zstdDecompress } from "bitloom/zstd";
import { libzstdCompress } from "../../support/peers/libzstd.js";
import { seededRandom, textLikeBytes } from "../../support/random.js";

export const text = (length) => textLikeBytes(seededRandom(length), length);

/** Other people's encoders, and our decoders. */
export const CODECS = {
  deflate: { compress: deflateRawSync, decompress: inflate },
  zlib: { compress: deflateSync, decompress: unzlib },
  gzip: { compress: gzipSync, decompress: gunzip },
  zstd: { compress: libzstdCompress, decompress: zstdDecompress },
};

export const picture = (options) =>
  encodeJpeg2000({ width: 20, height: 15, components: 1, bitDepth: 8, samples: text(300) }, options);
