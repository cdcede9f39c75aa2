// The boxes of a JP2 file (ITU-T T.800 annex I).
import { DecodeError } from "../../../bitio/errors.js";
import { ENUMERATED_COLOURSPACE, RESTRICTED_ICC_PROFILE } from "../syntax/boxes.js";
import type { Fields } from "../syntax/fields.js";
import type { Codestream } from "../syntax/structure.js";
import { readCodestream } from "./codestream.js";
import type { ParseContext } from "./context.js";

/** The brands of other parts of the standard. A file may have one, if it is compatible with JP2 too. */
const OTHER_BRANDS: ReadonlyArray<readonly [string, string]> = [
  ["jpx ", "Part 2's JPX"],
  ["jph ", "HTJ2K's JPH"],
  ["jpm ", "Part 6's JPM"],
  ["mjp2", "Part 3's Motion JPEG 2000"],
];

export class Jp2Reader {
  private readonly fields: Fields;
  private codestream: Codestream | undefined = undefined;
  private hasImageHeader = false;
  /** The type of the box whose contents are being read. */
  private parent: string | undefined = undefined;

  /** `readTail` takes what follows the codestream in its box, and what follows the last box. */
  constructor(
    private readonly context: ParseContext,
    private readonly readTail: () => void,
  ) {
    this.fields = context.fields;
  }

  read(): Codestream {
    const { fields } = this;
    this.readBox(() => fields.read("signature", 32));
    this.readBox((type) => this.readFileType(type));
    while (!this.codestream || this.boxFollows()) this.readBox((type) => this.readTopBox(type));
    this.readTail();
    return this.codestream;
  }

  /** After the codestream, a box must have a printable type. Anything else is padding or trailing data. */
  private boxFollows(): boolean {
    if (this.fields.available < 8) return false;
    const type = this.fields.ahead(8).subarray(4);
    return type.every((byte) => byte >= 0x20 && byte < 0x7f);
  }

  private readBox(readContents: (type: string) => void): void {
    const { fields, parent } = this;
    const { observer } = this.context;
    const start = fields.offset;
    fields.trace?.open("box");
    let length = fields.read("LBox", 32);
    const type = fields.readText("TBox", 4);
    const runsToEnd = length === 0;
    if (length === 1) {
      fields.need("XLBox", 8);
      length = fields.ahead(8).reduce((sum, byte) => sum * 256 + byte, 0);
      fields.skip("XLBox", 8, length);
    } else if (runsToEnd) {
      length = fields.offset + fields.available - start;
    }
    if (length < fields.offset - start) {
      const message = `a box's length must include its header of ${fields.offset - start} bytes, got ${length}`;
      throw new DecodeError("value-out-of-range", message, start * 8);
    }
    const within = <T>(read: () => T): T => fields.within("LBox", start * 8, start + length, read);
    this.parent = type;
    if (observer)
      observer.box(
        within(() => fields.record(type, start, () => readContents(type))),
        parent,
        runsToEnd,
      );
    else within(() => readContents(type));
    this.parent = parent;
    fields.trace?.close(type);
  }

  private readFileType(type: string): void {
    const { fields } = this;
    if (type !== "ftyp")
      throw fields.fault("missing-box", `the second box must be "ftyp", got ${JSON.stringify(type)}`);
    const brand = fields.readText("BR", 4);
    fields.read("MinV", 32);
    let isJp2 = brand === "jp2 ";
    while (fields.offset < fields.end) isJp2 = fields.readText("CL", 4) === "jp2 " || isJp2;
    if (isJp2) return;
    const format = OTHER_BRANDS.find(([name]) => name === brand)?.[1] ?? `the brand ${JSON.stringify(brand)}`;
    throw fields.unsupported(`${format}, in a file that is not compatible with JP2,`);
  }

  private readTopBox(type: string): void {
    const { fields } = this;
    if (type === "jp2h") {
      while (fields.offset < fields.end) this.readBox((inner) => this.readHeaderBox(inner));
    } else if (type === "uinf") {
      while (fields.offset < fields.end) this.readBox(() => fields.skipRest("DBox"));
    } else if (type === "jp2c" && !this.codestream) {
      // A reader is to ignore any codestream after the first.
      this.readCodestreamBox();
    } else if (type === "xml " && fields.trace) {
      fields.readText("DBox", fields.end - fields.offset);
    } else {
      fields.skipRest("DBox");
    }
  }

  private readCodestreamBox(): void {
    if (!this.hasImageHeader)
      throw this.fields.fault("missing-box", 'a "jp2h" box with an "ihdr" must come before "jp2c"');
    this.codestream = readCodestream(this.context);
    this.readTail();
  }

  private readHeaderBox(type: string): void {
    const { fields } = this;
    switch (type) {
      case "ihdr":
        for (const name of ["HEIGHT", "WIDTH"]) fields.read(name, 32);
        fields.read("NC", 16);
        for (const name of ["BPC", "C", "UnkC", "IPR"]) fields.read(name, 8);
        this.hasImageHeader = true;
        break;
      case "colr": {
        const method = fields.read("METH", 8);
        for (const name of ["PREC", "APPROX"]) fields.read(name, 8);
        if (method === ENUMERATED_COLOURSPACE) fields.read("EnumCS", 32);
        fields.skipRest(method === RESTRICTED_ICC_PROFILE ? "PROFILE" : "DBox");
        break;
      }
      case "bpcc":
        this.readRecords({ BPC: 8 });
        break;
      case "pclr":
        fields.read("NE", 16);
        for (let left = fields.read("NPC", 8); left > 0; left--) fields.read("B", 8);
        fields.skipRest("palette entries");
        break;
      case "cmap":
        this.readRecords({ CMP: 16, MTYP: 8, PCOL: 8 });
        break;
      case "cdef":
        fields.read("N", 16);
        this.readRecords({ Cn: 16, Typ: 16, Asoc: 16 });
        break;
      case "res ":
        while (fields.offset < fields.end) this.readBox((inner) => this.readResolutionBox(inner));
        break;
      default:
        fields.skipRest("DBox");
    }
  }

  private readResolutionBox(type: string): void {
    if (type === "resc") this.readRecords({ VRcN: 16, VRcD: 16, HRcN: 16, HRcD: 16, VRcE: 8, HRcE: 8 });
    else if (type === "resd") this.readRecords({ VRdN: 16, VRdD: 16, HRdN: 16, HRdD: 16, VRdE: 8, HRdE: 8 });
    else this.fields.skipRest("DBox");
  }

  /** Reads the same fields again and again, up to the box's end. `widths` is by name. */
  private readRecords(widths: Readonly<Record<string, number>>): void {
    const { fields } = this;
    const record = Object.entries(widths);
    while (fields.offset < fields.end) for (const [name, width] of record) fields.read(name, width);
  }
}
