// The Image Header and Bits Per Component boxes, against SIZ (T.800 I.5.3.1, I.5.3.2).
import { VARYING_DEPTH, WAVELET_COMPRESSION } from "../../../formats/jpeg2000/syntax/boxes.js";
import { depthByte } from "../../../formats/jpeg2000/syntax/coding-segments.js";
import type { Reading, Unit } from "../../../formats/jpeg2000/syntax/fields.js";
import type { ImageGrid } from "../../../formats/jpeg2000/syntax/structure.js";
import { counted } from "../../words.js";
import { describeDepth } from "../meanings.js";
import { fault, fieldOf, fieldsOf, requireRange, type Warn } from "./units.js";

function requireAsInSiz(field: Reading, actual: number, describe: (value: number) => string = String): void {
  if (field.value === actual) return;
  const message = `${field.name} says ${describe(field.value)}, but SIZ says ${describe(actual)}`;
  throw fault("image-header-mismatch", message, field);
}

function checkDepths(ihdr: Unit, bpcc: Unit | undefined, { components }: ImageGrid, warn: Warn): void {
  const depths = components.map(depthByte);
  const varies = depths.some((depth) => depth !== depths[0]);
  const bpc = fieldOf(ihdr, "BPC");
  if (!varies && bpc.value === depths[0] + 1) {
    // ffmpeg 5 writes every JP2 file so, and decoders go by SIZ.
    warn("depth-off-by-one", `BPC should be the depth less one, ${depths[0]}, got ${bpc.value}`, bpc.bitOffset);
  } else {
    requireAsInSiz(bpc, varies ? VARYING_DEPTH : depths[0], describeDepth);
  }
  if (!bpcc) {
    if (varies) throw fault("missing-box", `"jp2h" must have a "bpcc", as BPC is ${VARYING_DEPTH}`, ihdr);
    return;
  }
  if (!varies) throw fault("bad-box", '"bpcc" is not allowed, as all components have the same depth', bpcc);
  if (bpcc.contents.length !== depths.length) {
    throw fault(
      "image-header-mismatch",
      `"bpcc" has ${counted(bpcc.contents.length, "depth")}, but Csiz is ${depths.length}`,
      bpcc,
    );
  }
  for (const [component, depth] of fieldsOf(bpcc, "BPC").entries())
    requireAsInSiz(depth, depths[component], describeDepth);
}

/** `boxes` is by type. */
export function checkImageHeader(ihdr: Unit, boxes: ReadonlyMap<string, Unit>, image: ImageGrid, warn: Warn): void {
  requireAsInSiz(fieldOf(ihdr, "HEIGHT"), image.y1 - image.y0);
  requireAsInSiz(fieldOf(ihdr, "WIDTH"), image.x1 - image.x0);
  requireAsInSiz(fieldOf(ihdr, "NC"), image.components.length);
  checkDepths(ihdr, boxes.get("bpcc"), image, warn);
  requireRange(fieldOf(ihdr, "C"), WAVELET_COMPRESSION, WAVELET_COMPRESSION);
  requireRange(fieldOf(ihdr, "UnkC"), 0, 1);
  const rights = boxes.has("jp2i") ? 1 : 0;
  requireRange(fieldOf(ihdr, "IPR"), rights, rights, `, as the file has ${rights ? "a" : "no"} "jp2i" box`);
}
