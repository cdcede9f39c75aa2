import { expect, test } from "vitest";
import { printable, printableJson } from "../../../src/inspect/render/printable.js";
import { rawBits } from "../../../src/inspect/render/raw-bits.js";
import { rowsOfProblems } from "../../../src/inspect/render/rows.js";
import { fromHex } from "../../support/bytes.js";

test("control and direction characters are spelt out", () => {
  const text = "a\x1b[2J\x9b\x7f\n\u202e\u2066\u{e0041}é日";
  expect(printable(text)).toBe("a\\x1b[2J\\x9b\\x7f\\n\\u{202e}\\u{2066}\\u{e0041}é日");
  expect(printableJson(text)).toMatch(/^[ -~]+é日"$/);
  expect(JSON.parse(printableJson(text))).toBe(text);
});

test("raw bits read as the number does", () => {
  const bytes = fromHex("b4 01 02 03 04 05 06");
  expect(rawBits(bytes, 1, 8, "lsb", 17)).toBe("11011010");
  expect(rawBits(bytes, 1, 8, "msb", 17)).toBe("01101000");
  expect(rawBits(bytes, 8, 16, "lsb", 17)).toBe("01 02");
  expect(rawBits(bytes, 0, 56, "lsb", 17)).toBe("b4 01 02 03 04 …");
  expect(rawBits(bytes, 1, 30, "lsb", 5)).toBe("…1010");
});

test("a problem goes to the field that it names, or else to the leaf at its offset", () => {
  const children = [
    { name: "Offset", bitOffset: 8, bitLength: 5 },
    { name: "Length", bitOffset: 8, bitLength: 0 },
  ];
  const fields = [{ name: "code", bitOffset: 8, bitLength: 5, children }];
  const problems = [
    { message: "the code is incomplete", bitOffset: 8 },
    { message: "Length is 4", bitOffset: 8 },
    { message: "something else", bitOffset: 12 },
    { message: "the input ends", bitOffset: 13 },
  ];
  expect(rowsOfProblems(fields, problems)).toEqual([0, 2, 1, -1]);
});
