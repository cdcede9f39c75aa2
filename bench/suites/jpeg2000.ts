import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { encodeJpeg2000, type Jpeg2000Image } from "bitloom/jpeg2000";
import { paintImage, photoLikeImage } from "../../support/images.js";
import { loadOpenJpeg } from "../../support/peers/openjpeg.js";
import { readPnm } from "../../support/pnm.js";
import { seededRandom } from "../../support/random.js";
import type { BenchFile, Comparison } from "../harness.js";

const PNM_NAME = /\.p[gp]m$/;

/** The PGM and PPM files among the benchmark's own, and the conformance suite's reference images if they are there. */
function imageFiles(files: BenchFile[]): BenchFile[] {
  const folder = join(process.env.BITLOOM_DATA ?? "../shared/data", "jpeg2000");
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => PNM_NAME.test(name)) : [];
  const references = names.sort().map((name) => ({ name, bytes: readFileSync(join(folder, name)) }));
  return [...references, ...files.filter(({ name }) => PNM_NAME.test(name))];
}

function* images(files: BenchFile[]): Iterable<[string, Jpeg2000Image]> {
  for (const { name, bytes } of imageFiles(files)) yield [name, readPnm(bytes)];
  const random = seededRandom(15444);
  const grey = { width: 512, height: 512, components: 1, bitDepth: 8 };
  yield ["generated photo", photoLikeImage(random, { width: 1024, height: 768, components: 3, bitDepth: 8 })];
  yield ["generated scan", photoLikeImage(random, { ...grey, bitDepth: 12 })];
  yield ["generated chart", paintImage(grey, (x, y) => (x % 97 === 0 || y % 61 === 0 ? 0 : x + y < 400 ? 1 : 0.8))];
  yield ["generated noise", paintImage(grey, () => random(256) / 255)];
}

export default async function* jpeg2000(files: BenchFile[]): AsyncIterable<Comparison> {
  const openJpeg = await loadOpenJpeg();
  for (const [name, image] of images(files)) {
    const { width, height, components, bitDepth, samples } = image;
    const decompositionLevels = Math.min(5, Math.floor(Math.log2(Math.min(width, height))));
    const encoders = {
      bitloom: (): Uint8Array => encodeJpeg2000(image, { decompositionLevels }),
      "OpenJPEG (wasm)": (): Uint8Array => openJpeg.encode(image, decompositionLevels),
    };
    const contenders = Object.entries(encoders).map(([contender, run]) => {
      const encoded = run();
      const decoded = openJpeg.decode(encoded).samples;
      if (samples.some((sample, index) => sample !== decoded[index])) throw new Error(`${contender} changed ${name}`);
      return { name: contender, run, size: encoded.length };
    });
    yield {
      title: `JPEG 2000 lossless, ${name} (${width}×${height}×${components}, ${bitDepth} bits)`,
      amount: samples.length,
      unit: "samples",
      contenders,
      minSpeedRatio: 0.5,
      maxSizeRatio: 1.01,
    };
  }
}
