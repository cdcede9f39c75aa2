// Uses every part of the built package, with nothing but the language and Web APIs. Every runtime must give the
// same report, and its own gzip must agree with ours.
import * as core from "bitloom";
import * as flate from "bitloom/deflate";
import { assemble, disassemble, inspect, inspectWith, renderHtml, renderText, verify } from "bitloom/inspect";
import { encodeJpeg2000, parseJpeg2000 } from "bitloom/jpeg2000";
import { findMatches } from "bitloom/lz";
import * as message from "bitloom/message";
import { bwt, inverseBwt } from "bitloom/transforms";
import * as zstd from "bitloom/zstd";

const lines = Array.from({ length: 20_000 }, (_, line) => `${line} × ${line % 97} = ${line * (line % 97)}\n`);
const data = new TextEncoder().encode(lines.join(""));

const summary = (bytes) => `${bytes.length} bytes, CRC ${core.crc32(bytes)}`;

async function through(bytes, ...transforms) {
  const stream = transforms.reduce((from, next) => from.pipeThrough(next), new Blob([bytes]).stream());
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

function integerCodes() {
  const values = Uint32Array.from(data.subarray(0, 5000), (byte, index) => 1 + byte * index);
  return [
    [core.LsbWriter, core.LsbReader],
    [core.MsbWriter, core.MsbReader],
    [core.StuffedWriter, core.StuffedReader],
  ].map(([Writer, Reader]) => {
    const writer = new Writer();
    core.writeAll(writer, core.eliasGamma, values);
    writer.writeArray(values, 21);
    const reader = new Reader(writer.finish());
    const read = [
      core.readAll(reader, core.eliasGamma, new Uint32Array(5000)),
      reader.readArray(new Uint32Array(5000), 21),
    ];
    return [summary(writer.finish()), read.every((each) => each.join() === values.join())];
  });
}

function messages() {
  const code = message.struct({ x: message.float16, y: message.float32, text: message.string({ maxBytes: 40 }) });
  const writer = new core.LsbWriter();
  for (const [index, text] of lines.slice(0, 300).entries()) code.write(writer, { x: index / 7, y: index / 3, text });
  const reader = new core.LsbReader(writer.finish());
  return [summary(writer.finish()), lines.slice(0, 300).map(() => code.read(reader))[299]];
}

export async function tour() {
  const encoded = {};
  const decoded = {};
  const codecs = {
    huffman: [core.huffmanCompress, core.huffmanDecompress],
    fse: [core.fseCompress, core.fseDecompress],
    rans: [core.ransCompress, core.ransDecompress],
    range: [core.rangeCompress, core.rangeDecompress],
    deflate: [(bytes) => flate.deflate(bytes, { level: 1 }), flate.inflate],
    zlib: [(bytes) => flate.zlib(bytes, { level: 10 }), flate.unzlib],
    gzip: [flate.gzip, flate.gunzip],
    zstd: [zstd.zstdCompress, zstd.zstdDecompress],
    "zstd 19": [(bytes) => zstd.zstdCompress(bytes, { level: 19 }), zstd.zstdDecompress],
    "zstd 9": [(bytes) => zstd.zstdCompress(bytes, { level: 9 }), zstd.zstdDecompress],
  };
  for (const [name, [compress, decompress]] of Object.entries(codecs)) {
    const bytes = compress(data);
    encoded[name] = summary(bytes);
    decoded[name] = summary(decompress(bytes));
  }
  decoded["our gzip, their gunzip"] = summary(await through(data, flate.gzipStream(), new DecompressionStream("gzip")));
  decoded["their gzip, our gunzip"] = summary(await through(data, new CompressionStream("gzip"), flate.gunzipStream()));
  const sorted = bwt(data);
  decoded.bwt = summary(inverseBwt(sorted.bytes, sorted.index));
  decoded.plan = summary(flate.gunzip(assemble(disassemble(flate.gzip(data)))));
  decoded["zstd streams"] = summary(await through(data, zstd.zstdCompressStream(), zstd.zstdDecompressStream()));
  const image = encodeJpeg2000({ width: 99, height: 50, components: 3, bitDepth: 8, samples: data.slice(0, 14_850) });
  return {
    original: summary(data),
    encoded,
    decoded,
    integerCodes: integerCodes(),
    messages: messages(),
    matches: findMatches(data).count,
    xxh64: String(core.xxh64(data)),
    jpeg2000: [summary(image), parseJpeg2000(image).tileParts.length, verify(image).ok],
    own: renderText(
      inspectWith((reader) => reader.readBits(11), data),
      data,
    ),
    page: renderHtml(inspect(flate.gzip(data)), flate.gzip(data)).length,
    cut: inspect(flate.gzip(data).subarray(0, 500)).problems,
  };
}
