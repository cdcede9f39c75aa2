// The tables of RFC 8878 section 3.1.1.3.2.1.1 for users. The coders' loops take the same numbers from constants.ts.
import { ExtraBits } from "../../../codes/integer/extra-bits/extra-bits.js";
import { ruleOf } from "../../../codes/integer/extra-bits/rules.js";
import { LITERALS_LENGTH, MATCH_LENGTH, OFFSET, type SequenceField } from "./constants.js";

/** `Literals_Length` 0 to 131,071, as the codes 0 to 35. */
export const zstdLiteralsLengths: ExtraBits = /* @__PURE__ */ extraBitsOf(LITERALS_LENGTH);

/** `Match_Length` 3 to 131,074, as the codes 0 to 52. */
export const zstdMatchLengths: ExtraBits = /* @__PURE__ */ extraBitsOf(MATCH_LENGTH);

/** `Offset_Value` 1 to 2^32 − 1, as the codes 0 to 31. It is 1 to 3 for a repeat offset, and otherwise the offset plus 3. */
export const zstdOffsetValues: ExtraBits = /* @__PURE__ */ extraBitsOf(OFFSET);

function extraBitsOf({ firstBaseline, extraBits }: SequenceField): ExtraBits {
  return ExtraBits.fromRule(ruleOf({ bases: firstBaseline, widths: extraBits }));
}
