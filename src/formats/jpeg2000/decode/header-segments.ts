// The run of marker segments that makes up the main header or a tile-part's header (ITU-T T.800 A.3).

import { type DefaultStyle, readCoc, readCod, readComponentNumber, readVolume } from "../syntax/coding-segments.js";
import * as Marker from "../syntax/constants.js";
import { readCom, readCrg, readPlm, readPlt, readQuantization, readRgn, readTlm } from "../syntax/other-segments.js";
import type { Volume } from "../syntax/progression.js";
import type { ComponentStyle, ImageGrid } from "../syntax/structure.js";
import { type ParseContext, readObserved } from "./context.js";
import type { PackedSegments } from "./ppm-and-ppt.js";

/** What one header says about packets. */
export interface HeaderSegments {
  cod?: DefaultStyle;
  /** By component. */
  cocs?: Map<number, ComponentStyle>;
  volumes?: Volume[];
  packed?: PackedSegments;
  hasQcd?: boolean;
}

export type HeaderKind = "the main header" | "a tile's first header" | "a tile's later header";

/** Table A.2, for the markers that Part 1 defines. */
function isAllowedIn(kind: HeaderKind, marker: number): boolean {
  switch (marker) {
    case Marker.POC:
    case Marker.COM:
      return true;
    case Marker.COD:
    case Marker.COC:
    case Marker.QCD:
    case Marker.QCC:
    case Marker.RGN:
      return kind !== "a tile's later header";
    case Marker.TLM:
    case Marker.PLM:
    case Marker.PPM:
    case Marker.CRG:
      return kind === "the main header";
    case Marker.PLT:
    case Marker.PPT:
      return kind !== "the main header";
    default:
      return false;
  }
}

/** Reads up to the SOT or SOD marker that ends the header. */
export function readHeaderSegments(context: ParseContext, image: ImageGrid, kind: HeaderKind): HeaderSegments {
  const { fields } = context;
  const header: HeaderSegments = {};
  while (!fields.startsWith(kind === "the main header" ? Marker.SOT : Marker.SOD)) {
    const marker = fields.peek("the header's next marker", 16);
    const mnemonic = Marker.mnemonicOf(marker);
    fields.trace?.open(mnemonic ?? "unknown marker");
    fields.read("marker", 16);
    if (marker <= 0xff00 || marker === 0xffff) {
      throw fields.fault("bad-marker", `a marker must be from FF01 to FFFE, got ${Marker.hex(marker, 4)}`);
    }
    if (marker >= 0xff30 && marker <= 0xff3f) {
      // These are reserved as markers without a segment.
      fields.trace?.close();
    } else if (mnemonic) {
      if (!isAllowedIn(kind, marker)) throw fields.fault("bad-marker", `${mnemonic} is not allowed in ${kind}`);
      readObserved(context, mnemonic, `L${mnemonic.toLowerCase()}`, () =>
        readParameters(context, image, marker, header),
      );
    } else {
      const extension = Marker.EXTENSION_MARKERS[Marker.hex(marker, 4)];
      if (extension) throw fields.unsupported(`the marker ${extension}`);
      readObserved(context, Marker.hex(marker, 4), "Lmar", () => fields.skipRest("parameters"));
    }
  }
  return header;
}

function readParameters(context: ParseContext, image: ImageGrid, marker: number, header: HeaderSegments): void {
  const { fields } = context;
  const refuseSecond = (isSecond: boolean, what: string): void => {
    if (isSecond) throw fields.fault("bad-marker", `a header may have one ${what}, got a second`);
  };
  switch (marker) {
    case Marker.COD:
      refuseSecond(header.cod !== undefined, "COD");
      header.cod = readCod(fields);
      break;
    case Marker.COC: {
      const component = readComponentNumber(fields, "Ccoc", image);
      header.cocs ??= new Map();
      refuseSecond(header.cocs.has(component), `COC for component ${component}`);
      header.cocs.set(component, readCoc(fields));
      break;
    }
    case Marker.POC:
      header.volumes ??= [];
      do {
        context.budget.headerEntries.take(1, fields.offset * 8);
        header.volumes.push(readVolume(fields, image));
      } while (fields.offset < fields.end);
      break;
    case Marker.PPM:
    case Marker.PPT: {
      const name = marker === Marker.PPM ? "ppm" : "ppt";
      const index = fields.read(`Z${name}`, 8);
      context.budget.headerEntries.take(1, fields.lastField);
      header.packed ??= new Map();
      refuseSecond(header.packed.has(index), `segment with Z${name} ${index}`);
      const length = fields.end - fields.offset;
      fields.need(`I${name}`, length);
      // The trace hears of these bytes when their packets are read.
      const bookmark = context.trace?.bookmark(fields.offset * 8, length * 8);
      header.packed.set(index, { offset: fields.offset, data: fields.ahead(), bookmark });
      fields.reader.skip(length * 8);
      break;
    }
    case Marker.QCD:
      refuseSecond(header.hasQcd === true, "QCD");
      header.hasQcd = true;
      readQuantization(fields, "qcd");
      break;
    case Marker.QCC:
      readComponentNumber(fields, "Cqcc", image);
      readQuantization(fields, "qcc");
      break;
    case Marker.RGN:
      readRgn(fields, image);
      break;
    case Marker.TLM:
      readTlm(fields);
      break;
    case Marker.PLM:
      readPlm(fields);
      break;
    case Marker.PLT:
      readPlt(fields);
      break;
    case Marker.CRG:
      readCrg(fields, image);
      break;
    default:
      readCom(fields);
  }
}
