import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { bitloom } from "../support/cli.js";

test("a stream goes through both commands unchanged, also if its plan is saved as UTF-16", () => {
  const input = gzipSync("to be or not to be");
  const { out } = bitloom(["disassemble"], { input });
  expect(out).toContain('"tokens": ["to be or not');
  expect(bitloom(["assemble"], { input: Buffer.from(`\ufeff${out}`, "utf16le") }).bytes).toEqual(input);
});

test.each([
  [["assemble"], '{"format": "deflate", "blocks": [{"HLIT": 32}]}', 1, "standard input: plan.blocks[0].HLIT must be"],
  [["assemble"], '{"format": "deflate",\n}', 1, "standard input: line 2, column 1"],
  [["disassemble", "--format", "deflate", "--hex", "07"], "", 1, "[bad-block-type]"],
  [["disassemble", "--format", "deflate", "--hex", "030001"], "", 1, "without --allow-trailing"],
  [["disassemble"], Buffer.alloc(2 ** 23 + 1), 2, "is over 8.0 MiB"],
])("%j refuses input %#", (args, input, status, message) => {
  expect(bitloom(args, { input })).toMatchObject({ status, out: "", err: expect.stringContaining(message) });
});
