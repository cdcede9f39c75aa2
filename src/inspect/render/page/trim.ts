import { NOT_LISTED, UNFINISHED } from "../../field-tree.js";
import type { Field } from "../../report.js";

export interface Trimmed {
  fields: Field[];
  /** The offset from which fields were left out, if any were. */
  cutOffset: number | undefined;
}

/** The first `maxFields` of a tree, and those at its fault. The others are folded into leaves that cover their bits. */
export function trim(tree: readonly Field[], maxFields: number, faultOffset: number | undefined): Trimmed {
  let left = maxFields;
  let cutOffset: number | undefined;
  const isAtFault = ({ bitOffset, bitLength, meaning }: Field): boolean =>
    faultOffset !== undefined &&
    ((faultOffset >= bitOffset && faultOffset < bitOffset + bitLength) ||
      (meaning === UNFINISHED && faultOffset <= bitOffset + bitLength));

  function trimmed(fields: readonly Field[]): Field[] {
    const kept: Field[] = [];
    let folded: Field | undefined;
    for (const field of fields) {
      const { bitOffset, bitLength, children } = field;
      if (left-- > 0 || isAtFault(field)) {
        kept.push(children ? { ...field, children: trimmed(children) } : field);
        folded = undefined;
      } else if (
        folded &&
        bitOffset <= folded.bitOffset + folded.bitLength &&
        bitOffset + bitLength >= folded.bitOffset
      ) {
        const end = Math.max(folded.bitOffset + folded.bitLength, bitOffset + bitLength);
        folded.bitOffset = Math.min(folded.bitOffset, bitOffset);
        folded.bitLength = end - folded.bitOffset;
      } else {
        cutOffset ??= bitOffset;
        folded = { name: NOT_LISTED, bitOffset, bitLength, meaning: "past the page's field limit" };
        kept.push(folded);
      }
    }
    return kept;
  }

  const fields = trimmed(tree);
  return { fields, cutOffset };
}
