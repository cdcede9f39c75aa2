// The rules for single marker segments, for how often a header may have each, and for tile-parts (T.800 A.4 to A.9, G).
import type { Observer } from "../../../formats/jpeg2000/decode/context.js";
import { MAX_COMPONENTS, MAX_LEVELS } from "../../../formats/jpeg2000/syntax/coding-segments.js";
import type { Reading, Unit } from "../../../formats/jpeg2000/syntax/fields.js";
import { LATIN_TEXT } from "../../../formats/jpeg2000/syntax/other-segments.js";
import type { ImageGrid, TilePart } from "../../../formats/jpeg2000/syntax/structure.js";
import { counted } from "../../words.js";
import { fault, fieldOf, recordsOf, requireRange, type Warn } from "./units.js";

/** For the segments that a header may have only one of, the field that tells two apart, if any does. */
const SINGLE: Readonly<Record<string, string>> = {
  QCC: "Cqcc",
  RGN: "Crgn",
  TLM: "Ztlm",
  PLM: "Zplm",
  PLT: "Zplt",
  POC: "",
  CRG: "",
  FF56: "",
};

/** The least value of a segment's length, where its grammar would allow less. */
const SHORTEST: Readonly<Record<string, number>> = { TLM: 6, PLM: 4, PLT: 4, PPM: 4, PPT: 4, COM: 5 };

const MAX_TILE_PART_INDEX = 254;

/** Not in ISO 8859-15, and no tab or line end. */
const isControl = (byte: number): boolean => (byte < 32 && ![9, 10, 13].includes(byte)) || (byte >= 127 && byte < 160);

function checkPoc(poc: Unit): void {
  for (const [rs, cs, re, ce] of recordsOf(poc, "RSpoc", "CSpoc", "REpoc", "CEpoc")) {
    requireRange(cs, 0, MAX_COMPONENTS - 1);
    requireRange(re, rs.value + 1, MAX_LEVELS + 1, ", above RSpoc");
    if (ce.value !== 0) requireRange(ce, cs.value + 1, MAX_COMPONENTS, ", above CSpoc");
  }
}

/** G.2 and G.3. */
function checkComponentTransform({ components }: ImageGrid, { tile }: TilePart, field: Reading): void {
  const refuse = (need: string): never => {
    throw fault("bad-component-transform", `a multiple component transformation needs ${need}`, field);
  };
  if (components.length < 3) refuse(`3 components, but Csiz is ${components.length}`);
  const [first] = components;
  for (const index of [1, 2]) {
    const { bitDepth, stepX, stepY } = components[index];
    const both = `components 0 and ${index} to have the same`;
    if (stepX !== first.stepX || stepY !== first.stepY) refuse(`${both} XRsiz and YRsiz`);
    if (bitDepth !== first.bitDepth) refuse(`${both} depth`);
    if (tile.components[index].wavelet !== tile.components[0].wavelet) refuse(`${both} wavelet`);
  }
}

export class SegmentRules implements Partial<Observer> {
  private image: ImageGrid | undefined;
  /** Of the header that is being read. */
  private readonly seen = new Set<string>();
  /** The field of the main header's COD, and of the one in the header that is being read. */
  private mainTransform: Reading | undefined;
  private transform: Reading | undefined;
  /** By tile: how many parts it has had, and the first TNsot that is not 0. */
  private readonly tiles = new Map<number, { count: number; declared: Reading | undefined }>();

  constructor(private readonly warn: Warn) {}

  segment(segment: Unit): void {
    const { name, contents } = segment;
    if (name in SINGLE) this.refuseSecond(segment);
    if (contents.length + 2 < SHORTEST[name]) {
      const length = { name: `L${name.toLowerCase()}`, value: contents.length + 2, bitOffset: segment.bitOffset + 16 };
      requireRange(length, SHORTEST[name], 0xffff);
    }
    if (name === "SOT") this.checkSot(segment);
    else if (name === "COD") this.transform = fieldOf(segment, "multiple component transformation");
    else if (name === "POC") checkPoc(segment);
    else if (name === "COM") this.checkCom(segment);
    else if (name === "FF56") this.checkPrf(segment);
    else if (name.startsWith("FF")) {
      this.warn("unknown-marker", `Part 1 does not define the marker ${name}, so it is skipped`, segment.bitOffset);
    }
  }

  mainHeader(image: ImageGrid): void {
    this.image = image;
    this.mainTransform = this.transform;
  }

  tilePartHeader(part: TilePart): void {
    const field = this.transform ?? this.mainTransform;
    if (part.index === 0 && field?.value === 1 && this.image) checkComponentTransform(this.image, part, field);
  }

  codestreamEnd(): void {
    for (const [tile, { count, declared }] of this.tiles) {
      if (!declared || declared.value === count) continue;
      throw fault(
        "tile-part-count",
        `tile ${tile} has ${counted(count, "part")}, but TNsot says ${declared.value}`,
        declared,
      );
    }
  }

  private refuseSecond(segment: Unit): void {
    const { name } = segment;
    const which = SINGLE[name] ? `${name} with ${SINGLE[name]} ${fieldOf(segment, SINGLE[name]).value}` : name;
    if (this.seen.has(which)) throw fault("bad-marker", `a header may have one ${which}, got a second`, segment);
    this.seen.add(which);
  }

  private checkSot(sot: Unit): void {
    this.seen.clear();
    this.transform = undefined;
    const [index, part, count] = ["Isot", "TPsot", "TNsot"].map((name) => fieldOf(sot, name));
    requireRange(part, 0, MAX_TILE_PART_INDEX);
    const declared = this.tiles.get(index.value)?.declared ?? (count.value > 0 ? count : undefined);
    this.tiles.set(index.value, { count: part.value + 1, declared });
    if (declared && count.value > 0 && count.value !== declared.value) {
      const message = `TNsot is ${count.value}, but an earlier part of tile ${index.value} says ${declared.value}`;
      throw fault("tile-part-count", message, count);
    }
  }

  private checkCom(com: Unit): void {
    const registration = fieldOf(com, "Rcom");
    requireRange(registration, 0, LATIN_TEXT);
    const at = registration.value === LATIN_TEXT ? com.contents.subarray(2).findIndex(isControl) : -1;
    if (at >= 0)
      this.warn("doubtful-value", "a comment in Latin text has a control character", (com.contentsOffset + 2 + at) * 8);
  }

  /** A.5.3. Later editions of Part 1 have this segment, which the parser skips. */
  private checkPrf(prf: Unit): void {
    const { length } = prf.contents;
    if (this.image) throw fault("bad-marker", "PRF is allowed only in the main header", prf);
    if (length % 2 === 0 && (prf.contents[length - 2] || prf.contents[length - 1])) return;
    throw fault("value-out-of-range", "PRF must hold 16-bit words, of which the last is not 0", prf);
  }
}
