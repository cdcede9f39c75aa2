// What the fields of ITU-T T.800 annexes A, B and I say, in words.
import { VARYING_DEPTH } from "../../formats/jpeg2000/syntax/boxes.js";
import { describeMarker, hex } from "../../formats/jpeg2000/syntax/constants.js";
import { PROGRESSIONS } from "../../formats/jpeg2000/syntax/progression.js";
import { counted, grouped } from "../words.js";

/** For names whose meaning does not depend on a value. */
const FIXED: Readonly<Record<string, string>> = {
  SOC: "start of codestream",
  SIZ: "image and tile size",
  COD: "coding style default",
  COC: "coding style of one component",
  QCD: "quantization default",
  QCC: "quantization of one component",
  RGN: "region of interest",
  POC: "progression order change",
  TLM: "tile-part lengths",
  PLM: "packet lengths, in the main header",
  PLT: "packet lengths, in a tile-part header",
  PPM: "packed packet headers, in the main header",
  PPT: "packed packet headers, in a tile-part header",
  CRG: "component registration",
  COM: "comment",
  SOT: "start of tile-part",
  SOP: "start of packet",
  EPH: "end of packet header",
  SOD: "start of data",
  EOC: "end of codestream",
  "unknown marker": "skipped",
  Xsiz: "right edge of the reference grid",
  Ysiz: "bottom edge of the reference grid",
  XOsiz: "left edge of the image",
  YOsiz: "top edge of the image",
  XTsiz: "tile width",
  YTsiz: "tile height",
  XTOsiz: "left edge of the first tile",
  YTOsiz: "top edge of the first tile",
  Csiz: "number of components",
  XRsiz: "columns of the grid per sample",
  YRsiz: "rows of the grid per sample",
  Ccoc: "component",
  Cqcc: "component",
  Crgn: "component",
  SPrgn: "bit-planes that the region is shifted up by",
  RSpoc: "first resolution",
  CSpoc: "first component",
  LYEpoc: "up to this layer, excluded",
  REpoc: "up to this resolution, excluded",
  CEpoc: "up to this component, excluded",
  Isot: "tile",
  TPsot: "part of the tile",
  Ttlm: "tile",
  Ptlm: "bytes in the tile-part",
  Iplt: "bytes in the packet",
  Nppm: "bytes of packet headers for the next tile-part",
  Nsop: "the packet's number in its tile",
  NC: "number of components",
  PROFILE: "ICC profile",
  "stuffed bit": "the 0 after an FF, so that no marker can arise",
};

const BOXES: Readonly<Record<string, string>> = {
  "jP  ": "JPEG 2000 signature",
  ftyp: "file type",
  jp2h: "JP2 header",
  ihdr: "image header",
  bpcc: "bits per component",
  colr: "colour specification",
  pclr: "palette",
  cmap: "component mapping",
  cdef: "channel definition",
  "res ": "resolution",
  resc: "capture resolution",
  resd: "default display resolution",
  jp2c: "contiguous codestream",
  jp2i: "intellectual property",
  "xml ": "XML",
  uuid: "vendor's data",
  uinf: "UUID info",
};

const CODING_STYLES = ["precinct sizes", "SOP allowed", "EPH used"];
const CODE_BLOCK_STYLES = [
  "arithmetic coding bypass",
  "contexts reset each pass",
  "termination each pass",
  "vertically causal",
  "predictable termination",
  "segmentation symbols",
];
const QUANTIZATION_STYLES = ["no quantization", "scalar derived", "scalar expounded"];
export const PROFILES = ["no restrictions", "profile 0", "profile 1", "2K digital cinema", "4K digital cinema"];
const COLOURSPACES: Readonly<Record<number, string>> = { 16: "sRGB", 17: "greyscale", 18: "sYCC" };

function flags(value: number, names: readonly string[]): string {
  return names.filter((_, bit) => (value >> bit) & 1).join(", ") || "no flag set";
}

/** Ssiz, or the same in a box. */
export function describeDepth(value: number): string {
  if (value === VARYING_DEPTH) return "depths that differ";
  return `${counted((value & 0x7f) + 1, "bit")}, ${value & 0x80 ? "signed" : "unsigned"}`;
}

function explainNumber(name: string, value: number): string | undefined {
  switch (name) {
    case "marker":
      return describeMarker(value) === hex(value, 4) ? hex(value, 4) : `${hex(value, 4)}, ${describeMarker(value)}`;
    case "Rsiz":
      return PROFILES[value];
    case "Ssiz":
    case "B":
    case "BPC":
      return describeDepth(value);
    case "Scod":
    case "Scoc":
      return flags(value, CODING_STYLES);
    case "progression order":
    case "Ppoc":
      return PROGRESSIONS[value];
    case "multiple component transformation":
      return ["none", "on components 0, 1 and 2"][value];
    case "code-block width":
    case "code-block height":
      return value <= 8 ? counted(4 << value, "sample") : undefined;
    case "code-block style":
      return flags(value, CODE_BLOCK_STYLES);
    case "transformation":
      return ["9/7 irreversible", "5/3 reversible"][value];
    case "precinct size":
      return `${grouped(1 << (value & 15))} by ${grouped(1 << (value >> 4))}`;
    case "Sqcd":
    case "Sqcc":
      return `${QUANTIZATION_STYLES[value & 31] ?? "unknown style"}, ${counted(value >> 5, "guard bit")}`;
    case "Psot":
      return value === 0 ? "the tile-part runs to EOC" : "bytes in the tile-part";
    case "TNsot":
      return value === 0 ? "the number of parts is not given" : "parts in the tile";
    case "Rcom":
      return ["binary", "Latin text"][value];
    case "zero length packet":
      return value === 0 ? "empty: nothing follows" : "code-blocks follow";
    case "inclusion":
      return value === 0 ? "an earlier contributor adds nothing" : "an earlier contributor adds more";
    case "length":
      return `${counted(value, "byte")} of the body`;
    case "LBox":
      return ["the box runs to the end", "the length is in XLBox"][value] ?? "bytes in the box";
    case "METH":
      return [undefined, "enumerated colourspace", "restricted ICC profile"][value];
    case "EnumCS":
      return COLOURSPACES[value];
    case "Typ":
      return ["colour", "opacity", "premultiplied opacity"][value];
    default:
      return /^L[a-z]{3}$/.test(name) ? "bytes in the segment, less its marker" : undefined;
  }
}

export function explainJpeg2000(name: string, value: number | string | undefined): string | undefined {
  if (Object.hasOwn(FIXED, name)) return FIXED[name];
  if (typeof value === "number") return explainNumber(name, value);
  return name === "box" && value !== undefined && Object.hasOwn(BOXES, value) ? BOXES[value] : undefined;
}
