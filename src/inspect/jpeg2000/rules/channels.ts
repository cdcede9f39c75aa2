// From components to channels to colours: the Palette, Component Mapping and Channel Definition boxes (T.800 I.5.3.4 to 6).
import { COLOUR_CHANNEL, PREMULTIPLIED_OPACITY_CHANNEL, UNSPECIFIED } from "../../../formats/jpeg2000/syntax/boxes.js";
import { MAX_BIT_DEPTH } from "../../../formats/jpeg2000/syntax/coding-segments.js";
import type { Unit } from "../../../formats/jpeg2000/syntax/fields.js";
import type { ImageGrid } from "../../../formats/jpeg2000/syntax/structure.js";
import { counted } from "../../words.js";
import type { Colourspace } from "./colour.js";
import { fault, fieldOf, fieldsOf, recordsOf, requireRange, type Warn } from "./units.js";

/** A component, or a column of the palette. */
interface Channel {
  bitDepth: number;
  signed: boolean;
}

const MAX_PALETTE_ENTRIES = 1024;
// MTYP
const DIRECT_USE = 0;
const PALETTE_MAPPING = 1;

function paletteColumns(pclr: Unit): Channel[] {
  const entries = fieldOf(pclr, "NE");
  requireRange(entries, 1, MAX_PALETTE_ENTRIES);
  requireRange(fieldOf(pclr, "NPC"), 1, 255);
  const columns = fieldsOf(pclr, "B").map((field) => {
    const bitDepth = (field.value & 0x7f) + 1;
    requireRange({ ...field, name: "the depth in B", value: bitDepth }, 1, MAX_BIT_DEPTH);
    return { bitDepth, signed: field.value >= 0x80 };
  });
  // NE, NPC and each B come before the entries.
  let at = 3 + columns.length;
  const length = at + entries.value * columns.reduce((sum, { bitDepth }) => sum + Math.ceil(bitDepth / 8), 0);
  if (pclr.contents.length !== length) {
    throw fault("bad-box", `by NE and B, "pclr" must hold ${length} bytes, got ${pclr.contents.length}`, pclr);
  }
  while (at < length) {
    for (const { bitDepth, signed } of columns) {
      if (!signed && pclr.contents[at] >> (bitDepth % 8 || 8) !== 0) {
        throw fault("bad-box", `a palette entry must fit its ${counted(bitDepth, "bit")}`, {
          bitOffset: (pclr.contentsOffset + at) * 8,
        });
      }
      at += Math.ceil(bitDepth / 8);
    }
  }
  return columns;
}

function channelsOf({ components }: ImageGrid, pclr: Unit | undefined, cmap: Unit | undefined): Channel[] {
  const either = pclr ?? cmap;
  if (!either) return components;
  if (!pclr || !cmap) throw fault("missing-box", '"pclr" and "cmap" must come together', either);
  const columns = paletteColumns(pclr);
  return recordsOf(cmap, "CMP", "MTYP", "PCOL").map(([component, mapping, column]) => {
    requireRange(component, 0, components.length - 1, ", a component");
    requireRange(mapping, DIRECT_USE, PALETTE_MAPPING);
    const isDirect = mapping.value === DIRECT_USE;
    requireRange(
      column,
      0,
      isDirect ? 0 : columns.length - 1,
      isDirect ? ", as MTYP is 0" : ", a column of the palette",
    );
    return isDirect ? components[component.value] : columns[column.value];
  });
}

function checkDefinitions(cdef: Unit, channels: Channel[], colourCount: number | undefined, warn: Warn): void {
  const count = fieldOf(cdef, "N");
  const listed = (cdef.contents.length - 2) / 6;
  requireRange(count, 1, 0xffff);
  requireRange(count, listed, listed, ", the number of descriptions in the box");
  const types = new Map<number, number>();
  /** The channel for each pair of Typ and Asoc. */
  const roles = new Map<string, number>();
  for (const [channel, type, association] of recordsOf(cdef, "Cn", "Typ", "Asoc")) {
    requireRange(channel, 0, channels.length - 1, ", a channel");
    if ((types.get(channel.value) ?? type.value) !== type.value) {
      throw fault("bad-channel", `channel ${channel.value} must have one Typ, got a second`, type);
    }
    types.set(channel.value, type.value);
    if (association.value !== UNSPECIFIED && colourCount)
      requireRange(association, 0, colourCount, ", the image or a colour");
    if (type.value === UNSPECIFIED) continue;
    requireRange(type, COLOUR_CHANNEL, PREMULTIPLIED_OPACITY_CHANNEL, ` or ${UNSPECIFIED}`);
    if (type.value !== COLOUR_CHANNEL && channels[channel.value].signed) {
      throw fault("bad-channel", `channel ${channel.value} is signed, so it must not be opacity`, type);
    }
    const role = `Typ ${type.value} and Asoc ${association.value}`;
    if (association.value !== UNSPECIFIED && (roles.get(role) ?? channel.value) !== channel.value) {
      throw fault("bad-channel", `only one channel may have ${role}, got a second`, type);
    }
    roles.set(role, channel.value);
  }
  for (let colour = 1; colour <= (colourCount ?? 0); colour++) {
    if (roles.has(`Typ ${COLOUR_CHANNEL} and Asoc ${colour}`)) continue;
    warn("doubtful-colour", `"cdef" gives no channel for colour ${colour}`, cdef.bitOffset);
  }
}

/** `boxes` is by type. */
export function checkChannels(
  boxes: ReadonlyMap<string, Unit>,
  image: ImageGrid,
  colourspace: Colourspace,
  warn: Warn,
): void {
  const { colourCount } = colourspace;
  const channels = channelsOf(image, boxes.get("pclr"), boxes.get("cmap"));
  if (channels.length < (colourCount ?? 1)) {
    const needed = counted(colourCount ?? 1, "channel");
    throw fault("bad-channel", `the colourspace needs ${needed}, but the image has ${channels.length}`, colourspace);
  }
  const cdef = boxes.get("cdef");
  if (cdef) checkDefinitions(cdef, channels, colourCount, warn);
}
