import { gunzipSync } from "node:zlib";
import { LsbReader } from "bitloom";
import { gzip, readGzipHeader } from "bitloom/deflate";
import { inspect } from "bitloom/inspect";
import { expect, test } from "vitest";
import { fromHex, toHex, utf8 } from "../../support/bytes.js";
import { leavesOf } from "../../support/inspection.js";

const FROM_GNU_GZIP = fromHex("1f8b0808000000000003e8a1a8e6a0bc2e74787400ab00008316dc8c01000000");

const shown = (bytes) => leavesOf(inspect(bytes).fields).filter(({ name }) => name.startsWith("file "));

test("a name in UTF-8 is text in the inspector, and a character for each byte in the header", () => {
  const meaning = expect.stringContaining("UTF-8");
  expect(shown(FROM_GNU_GZIP)).toMatchObject([{ value: "表格.txt", bitLength: 88, meaning }]);
  const header = readGzipHeader(new LsbReader(FROM_GNU_GZIP));
  expect(header.name).toBe("\xe8\xa1\xa8\xe6\xa0\xbc.txt");
  expect(gzip(utf8("x"), { header })).toEqual(FROM_GNU_GZIP);
});

test("a name that Latin-1 cannot hold is written as GNU gzip writes it", () => {
  expect(gzip(utf8("x"), { header: { name: "表格.txt", os: 3, extraFlags: 0 } })).toEqual(FROM_GNU_GZIP);
});

test.each([
  [{ name: "é", comment: "😀" }, "E9 00 F0 9F 98 80 00"],
  [{ name: "é", comment: "ü", utf8: true }, "C3 A9 00 C3 BC 00"],
])("%j", (header, stored) => {
  const bytes = gzip(utf8("x"), { header: { ...header, headerCrc: true } });
  expect(toHex(bytes.subarray(10, -13))).toBe(stored);
  expect(gunzipSync(bytes).toString()).toBe("x");
  expect(shown(bytes).map(({ value }) => value)).toEqual([header.name, header.comment]);
});
