// Which boxes a JP2 file must have, where and how often, and the rules for those outside its header (T.800 I.4 to I.7).

import { viewOf } from "../../../bitio/arguments.js";
import type { Observer } from "../../../formats/jpeg2000/decode/context.js";
import type { Unit } from "../../../formats/jpeg2000/syntax/fields.js";
import type { ImageGrid, TilePart } from "../../../formats/jpeg2000/syntax/structure.js";
import { checkChannels } from "./channels.js";
import { type Colourspace, checkColourBox } from "./colour.js";
import { checkImageHeader } from "./image-header.js";
import { fault, fieldOf, lettersAt, requireRange, type Warn } from "./units.js";
import { xmlFault } from "./xml.js";

const TOP_LEVEL = "";

/** The box that each must be in. Any other may be anywhere. */
const PARENTS: ReadonlyMap<string, string> = /* @__PURE__ */ new Map([
  ["jP  ", TOP_LEVEL],
  ["ftyp", TOP_LEVEL],
  ["jp2h", TOP_LEVEL],
  ["jp2c", TOP_LEVEL],
  ["uinf", TOP_LEVEL],
  ["ihdr", "jp2h"],
  ["bpcc", "jp2h"],
  ["colr", "jp2h"],
  ["pclr", "jp2h"],
  ["cmap", "jp2h"],
  ["cdef", "jp2h"],
  ["res ", "jp2h"],
  ["resc", "res "],
  ["resd", "res "],
  ["ulst", "uinf"],
  ["url ", "uinf"],
]);

const MAY_REPEAT = ["jp2c", "uinf", "colr"];
const UUID_LENGTH = 16;
const RESOLUTION_LENGTH = 10;

function requireLength(box: Unit, length: number): void {
  if (box.contents.length === length) return;
  throw fault("bad-box", `"${box.name}" must hold ${length} bytes, got ${box.contents.length}`, box);
}

function checkResolution(box: Unit): void {
  requireLength(box, RESOLUTION_LENGTH);
  for (const numeratorOrDenominator of box.readings.slice(0, 4)) requireRange(numeratorOrDenominator, 1, 0xffff);
}

function checkUrl(box: Unit): void {
  const { contents } = box;
  if (contents.subarray(0, 4).some((byte) => byte !== 0))
    throw fault("bad-box", 'VERS and FLAG of "url " must be 0', box);
  try {
    const location = new TextDecoder("utf-8", { fatal: true }).decode(contents.subarray(4));
    if (location.length > 0 && location.indexOf("\0") === location.length - 1) return;
  } catch {
    // It is not UTF-8.
  }
  throw fault("bad-box", 'LOC of "url " must be UTF-8 text that ends with a zero byte', box);
}

export class BoxRules implements Partial<Observer> {
  /** The first box of each type that the standard defines. Those of a UUID Info box are forgotten at its end. */
  private readonly found = new Map<string, Unit>();
  /** The type of the box before this one in the JP2 Header box. */
  private previous: string | undefined;
  /** From the first Colour Specification box that readers do not ignore. */
  private colourspace: Colourspace | undefined;
  private image: ImageGrid | undefined;
  private hasComponentTransform = false;
  /** A file of another brand that is compatible with JP2 may also use what that brand allows. */
  private isPlainJp2 = true;

  constructor(
    private readonly fileLength: number,
    private readonly warn: Warn,
  ) {}

  mainHeader(image: ImageGrid): void {
    this.image = image;
  }

  tilePartHeader({ tile }: TilePart): void {
    this.hasComponentTransform ||= tile.componentTransform;
  }

  box(box: Unit, parent: string = TOP_LEVEL, runsToEnd: boolean = false): void {
    if (runsToEnd && box.contentsOffset + box.contents.length < this.fileLength) {
      throw fault("bad-box", "LBox may be 0 only in a box that runs to the end of the file", box);
    }
    this.checkPlace(box, parent);
    if (parent === "jp2h") this.checkOrderInHeader(box);
    this.checkContents(box);
    if (!this.found.has(box.name) && (PARENTS.has(box.name) || box.name === "jp2i")) this.found.set(box.name, box);
  }

  /** The rules that need the header and the codestream both. */
  fileEnd(): void {
    const { found, image, colourspace } = this;
    const ihdr = found.get("ihdr");
    if (!ihdr || !image || !colourspace) return;
    checkImageHeader(ihdr, found, image, this.warn);
    checkChannels(found, image, colourspace, this.warn);
    if (this.hasComponentTransform && colourspace.isNotRgb) {
      this.warn(
        "doubtful-colour",
        "a multiple component transformation gives RGB, which is not the colourspace",
        colourspace.bitOffset,
      );
    }
  }

  private checkPlace(box: Unit, parent: string): void {
    const { name } = box;
    const due = PARENTS.get(name);
    if (due === undefined) return;
    if (due !== parent)
      throw fault("bad-box", `"${name}" must be ${due ? `inside "${due}"` : "at the top level"}`, box);
    if (this.found.has(name) && !MAY_REPEAT.includes(name)) {
      throw fault("bad-box", `${due ? `"${due}"` : "a file"} may have one "${name}", got a second`, box);
    }
  }

  private checkOrderInHeader(box: Unit): void {
    const { previous } = this;
    this.previous = box.name;
    if (previous === undefined && box.name !== "ihdr") throw fault("bad-box", '"jp2h" must start with "ihdr"', box);
    if (box.name === "colr" && previous !== "colr" && this.found.has("colr")) {
      throw fault("bad-box", 'the "colr" boxes must follow one another', box);
    }
  }

  private checkContents(box: Unit): void {
    const { name, contents } = box;
    switch (name) {
      case "ftyp":
        this.checkFileType(box);
        break;
      case "jp2h":
        this.requireChild(box, "colr");
        if (!this.colourspace) throw fault("missing-box", '"jp2h" must have a "colr" whose METH is 1 or 2', box);
        break;
      case "colr": {
        const colourspace = checkColourBox(box, !this.colourspace, this.isPlainJp2, this.warn);
        this.colourspace ??= colourspace;
        break;
      }
      case "res ":
        this.requireChild(box, "resc", "resd");
        break;
      case "resc":
      case "resd":
        checkResolution(box);
        break;
      case "xml ": {
        const complaint = xmlFault(contents);
        if (complaint) throw fault("bad-box", `"xml " must hold well-formed XML, but ${complaint}`, box);
        break;
      }
      case "uuid":
        if (contents.length < UUID_LENGTH)
          throw fault("bad-box", `"uuid" must start with a UUID of ${UUID_LENGTH} bytes`, box);
        break;
      case "uinf":
        for (const child of ["ulst", "url "]) {
          this.requireChild(box, child);
          this.found.delete(child);
        }
        break;
      case "ulst":
        requireLength(box, 2 + (contents.length < 2 ? 0 : viewOf(contents).getUint16(0) * UUID_LENGTH));
        break;
      case "url ":
        checkUrl(box);
    }
  }

  private requireChild(box: Unit, ...choices: string[]): void {
    if (choices.some((name) => this.found.has(name))) return;
    throw fault("missing-box", `"${box.name}" must have a "${choices.join('" or a "')}"`, box);
  }

  private checkFileType(box: Unit): void {
    const { contents } = box;
    this.isPlainJp2 = lettersAt(contents, 0) === "jp2 ";
    const version = fieldOf(box, "MinV");
    if (this.isPlainJp2 && version.value !== 0) {
      this.warn("ignored-field", `MinV should be 0, got ${version.value}; readers ignore it`, version.bitOffset);
    }
    for (let at = 8; at < contents.length; at += 4) if (lettersAt(contents, at) === "jp2 ") return;
    throw fault("bad-box", 'the compatibility list of "ftyp" must have "jp2 "', box);
  }
}
