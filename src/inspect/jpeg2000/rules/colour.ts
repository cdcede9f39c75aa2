// The Colour Specification box, and the restricted ICC profile that it may hold (T.800 I.3.2, I.5.3.3).
import { viewOf } from "../../../bitio/arguments.js";
import {
  ENUMERATED_COLOURSPACE,
  GREYSCALE,
  RESTRICTED_ICC_PROFILE,
  SRGB,
  SYCC,
} from "../../../formats/jpeg2000/syntax/boxes.js";
import type { Unit } from "../../../formats/jpeg2000/syntax/fields.js";
import { fault, fieldOf, lettersAt, type Warn } from "./units.js";

export interface Colourspace {
  /** Unknown for the colourspaces of other parts. */
  colourCount?: number;
  /** Whether it is known to be something other than RGB. */
  isNotRgb?: boolean;
  bitOffset: number;
}

/** METH, PREC and APPROX. */
const FIXED_LENGTH = 3;

/** Those of T.801 table M.25. Common encoders put CMYK and others into JP2 files, and common decoders take them. */
const PART_2_COLOURSPACES = [0, 1, 3, 4, 9, 11, 12, 13, 14, 15, 19, 20, 21, 22, 23, 24, 25, 26];

/** Where an ICC profile has its parts. */
const ICC = {
  deviceClass: 12,
  colourspace: 16,
  connectionSpace: 20,
  signature: 36,
  tagCount: 128,
  tags: 132,
  tagSize: 12,
};
const MONOCHROME_TAGS = ["kTRC"];
const MATRIX_TAGS = ["rXYZ", "gXYZ", "bXYZ", "rTRC", "gTRC", "bTRC"];

/** Returns the number of colours. */
function checkProfile(box: Unit, warn: Warn): number {
  const profile = box.contents.subarray(FIXED_LENGTH);
  const bitOffset = (box.contentsOffset + FIXED_LENGTH) * 8;
  function demand(holds: boolean, words: string): void {
    if (!holds) throw fault("bad-icc-profile", `a restricted ICC profile must ${words}`, { bitOffset });
  }
  demand(profile.length >= ICC.tags && lettersAt(profile, ICC.signature) === "acsp", 'have a header with "acsp"');
  const view = viewOf(profile);
  demand(view.getUint32(0) === profile.length, `state its size of ${profile.length} bytes, got ${view.getUint32(0)}`);
  demand(["scnr", "mntr"].includes(lettersAt(profile, ICC.deviceClass)), "be for an input device or a display");
  const colourspace = lettersAt(profile, ICC.colourspace);
  demand(colourspace === "GRAY" || colourspace === "RGB ", "be for grey or RGB");
  demand(lettersAt(profile, ICC.connectionSpace) === "XYZ ", "have XYZ as its connection space");

  const tagsEnd = ICC.tags + view.getUint32(ICC.tagCount) * ICC.tagSize;
  demand(tagsEnd <= profile.length, "hold its tag table");
  const missing = new Set(colourspace === "GRAY" ? MONOCHROME_TAGS : MATRIX_TAGS);
  let hasLookUpTable = false;
  for (let at = ICC.tags; at < tagsEnd; at += ICC.tagSize) {
    demand(view.getUint32(at + 4) + view.getUint32(at + 8) <= profile.length, "hold the data of its tags");
    missing.delete(lettersAt(profile, at));
    hasLookUpTable ||= lettersAt(profile, at) === "A2B0";
  }
  demand(missing.size === 0, `be monochrome or matrix-based, but lacks ${[...missing].join(", ")}`);
  if (hasLookUpTable) warn("doubtful-colour", "a restricted ICC profile also has a look-up table", bitOffset);
  return colourspace === "GRAY" ? 1 : 3;
}

function checkEnumerated(box: Unit, isFirst: boolean, warn: Warn): Colourspace {
  const field = fieldOf(box, "EnumCS");
  const { value, bitOffset } = field;
  if ([SRGB, GREYSCALE, SYCC].includes(value)) {
    if (box.contents.length > FIXED_LENGTH + 4) throw fault("bad-box", '"colr" must end with EnumCS', box);
    return { colourCount: value === GREYSCALE ? 1 : 3, isNotRgb: value !== SRGB, bitOffset };
  }
  if (isFirst) {
    const allowed = `be ${SRGB} (sRGB), ${GREYSCALE} (greyscale) or ${SYCC} (sYCC), got ${value}`;
    if (!PART_2_COLOURSPACES.includes(value)) throw fault("value-out-of-range", `EnumCS must ${allowed}`, field);
    warn("doubtful-colour", `EnumCS should ${allowed}, which is from Part 2`, bitOffset);
  }
  return { bitOffset };
}

/** Returns nothing for a box that readers ignore. `isFirst` says that all before it were ignored. */
export function checkColourBox(box: Unit, isFirst: boolean, isPlainJp2: boolean, warn: Warn): Colourspace | undefined {
  const method = fieldOf(box, "METH");
  const isKnown = method.value === ENUMERATED_COLOURSPACE || method.value === RESTRICTED_ICC_PROFILE;
  if (isPlainJp2 && !isKnown) {
    warn("ignored-field", `METH should be 1 or 2, got ${method.value}; readers ignore the box`, method.bitOffset);
  }
  if (!isKnown) return undefined;
  for (const { name, value, bitOffset } of [fieldOf(box, "PREC"), fieldOf(box, "APPROX")]) {
    if (isPlainJp2 && value !== 0)
      warn("ignored-field", `${name} should be 0, got ${value}; readers ignore it`, bitOffset);
  }
  if (method.value === ENUMERATED_COLOURSPACE) return checkEnumerated(box, isFirst, warn);
  const colourCount = checkProfile(box, warn);
  return { colourCount, isNotRgb: colourCount === 1, bitOffset: method.bitOffset };
}
