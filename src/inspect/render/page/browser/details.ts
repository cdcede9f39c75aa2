import { byteDotBit, counted } from "../../../words.js";
import { rawBits } from "../../raw-bits.js";
import type { PageData } from "../data.js";
import { byId, element } from "./dom.js";
import type { Excerpts } from "./excerpts.js";
import { type Fields, NONE, type Pick } from "./fields.js";

const RAW_WIDTH = 48;

/** The picked field in full, as its row may be too narrow for it. */
export function showDetails({ field, bit }: Pick, data: PageData, fields: Fields, excerpts: Excerpts): void {
  if (field === NONE) {
    byId("details").replaceChildren(element("p", "quiet", `No field was read at ${byteDotBit(bit)}.`));
    return;
  }
  const { start, end, name, value, meaning } = fields.get(field);
  const path = fields.ancestors(field).map((group) => `${fields.get(group).name} › `);
  const bytes = excerpts.from(Math.floor(start / 8));
  const order = fields.isLowFirstAt(start, data.bitOrder === "lsb") ? "lsb" : "msb";
  const raw = bytes.length > 0 ? rawBits(bytes, start % 8, end - start, order, RAW_WIDTH) : "";
  byId("details").replaceChildren(
    element("p", "", element("span", "quiet", ...path), element("b", "", name), " ", element("span", "value", value)),
    element("p", "", meaning),
    element(
      "p",
      "",
      element("span", "quiet", `${counted(end - start, "bit")} at ${byteDotBit(start)} `),
      element("code", "", raw),
    ),
  );
}
