import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inspectWith } from "bitloom/inspect";
import { expect, test } from "vitest";
import readStream from "../../examples/h264-sps.js";
import { fromHex } from "../support/bytes.js";
import { runExample } from "../support/examples.js";
import { expectExactCover } from "../support/inspection.js";
import { temporaryFolder } from "../support/reference.js";

const folder = temporaryFolder();
const sets = JSON.parse(readFileSync("fixtures/h264-sps.json", "utf8"));

function run(name, hex) {
  writeFileSync(join(folder, name), fromHex(hex));
  return runExample("h264-sps", join(folder, name));
}

/** ffmpeg has no prefixes or list numbers, and spells one name as an older edition of the standard does. */
const plain = (field) =>
  field.replace(/^(nal|vcl)\.|\[\d+\]| /g, "").replace("gaps_in_frame_num_value_", "gaps_in_frame_num_");

test("every set is read as ffmpeg reads it, and written back bit for bit", async () => {
  const stream = sets.map(({ nalUnit }, index) => `${index % 2 ? "" : "00"} 00 00 01 ${nalUnit} 00 00 01 68 CE 38 80`);
  const { status, stdout, stderr } = await run("all.h264", stream.join(""));
  expect([status, stderr]).toEqual([0, ""]);
  const reports = stdout.trim().split("\n\n");
  expect(reports.length).toBe(sets.length);
  for (const [index, { nalUnit, fields }] of sets.entries()) {
    const lines = reports[index].split("\n");
    expect(lines.pop()).toBe(`written back bit for bit: ${nalUnit}`);
    expect(lines.map(plain)).toEqual(fields.split(" ").map(plain));
  }
});

test("the inspector lists every set as ffmpeg does", () => {
  for (const { nalUnit, fields: expected } of sets) {
    const bytes = fromHex(`00 00 01 ${nalUnit}`);
    const { fields } = inspectWith(readStream, bytes, { order: "msb" });
    expectExactCover(fields, bytes.length);
    const listed = fields[1].children.map(({ name, value }) => plain(`${name}=${value}`));
    expect(listed).toEqual([...expected.split(" ").map(plain), "rbsp_trailing_bits=undefined"]);
  }
});

test("the sets cover the optional syntax", () => {
  const text = JSON.stringify(sets);
  const flags = [
    "frame_cropping",
    "seq_scaling_matrix_present",
    "nal_hrd_parameters_present",
    "mb_adaptive_frame_field",
  ];
  for (const part of [...flags.map((flag) => `${flag}_flag=1`), "sar_width", "pic_order_cnt_type=1", "00 00 03"]) {
    expect(text).toContain(part);
  }
});

test("a cut set is refused", async () => {
  const { status, stderr } = await run("cut.h264", `00 00 01 ${sets[0].nalUnit.slice(0, 23)}`);
  expect([status, stderr]).toEqual([1, expect.stringContaining("the input ends")]);
});
