// Reads each sequence parameter set of a raw H.264 stream, prints its fields, and writes it back bit for bit.
//   ffmpeg -i VIDEO -c:v copy -frames:v 1 video.h264
//   npx tsx examples/h264-sps.ts video.h264
//   NODE_OPTIONS=--import=tsx npx bitloom inspect video.h264 --with examples/h264-sps.ts
// The names are those of ITU-T H.264, clauses 7.3.2.1 and E.1.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import {
  type Code,
  expGolomb,
  labelled,
  limitLength,
  type MsbReader,
  StuffedReader,
  StuffedWriter,
  signedExpGolomb,
  toHexString,
} from "bitloom";

type Sps = Record<string, number>;

/** Reads or writes one field and gives its value, so that one grammar serves both ways. A number is a width. */
type Field = (name: string, code: Code | number, max?: number) => number;

const ue = limitLength(expGolomb(), 63);
const se = limitLength(signedExpGolomb, 63);
const PROFILES_WITH_CHROMA_FORMAT = [44, 83, 86, 100, 110, 118, 122, 128, 134, 135, 138, 139, 244];
const EXTENDED_SAR = 255;

function seqParameterSet(field: Field): void {
  field("forbidden_zero_bit", 1, 0);
  field("nal_ref_idc", 2);
  field("nal_unit_type", 5);
  const profile = field("profile_idc", 8);
  for (let set = 0; set < 6; set++) field(`constraint_set${set}_flag`, 1);
  field("reserved_zero_2bits", 2);
  field("level_idc", 8);
  field("seq_parameter_set_id", ue, 31);
  if (PROFILES_WITH_CHROMA_FORMAT.includes(profile)) {
    const is444 = field("chroma_format_idc", ue, 3) === 3;
    if (is444) field("separate_colour_plane_flag", 1);
    field("bit_depth_luma_minus8", ue, 6);
    field("bit_depth_chroma_minus8", ue, 6);
    field("qpprime_y_zero_transform_bypass_flag", 1);
    const lists = field("seq_scaling_matrix_present_flag", 1) * (is444 ? 12 : 8);
    for (let list = 0; list < lists; list++) {
      if (field(`seq_scaling_list_present_flag[${list}]`, 1)) scalingList(field, list);
    }
  }
  field("log2_max_frame_num_minus4", ue, 12);
  const orderType = field("pic_order_cnt_type", ue, 2);
  if (orderType === 0) field("log2_max_pic_order_cnt_lsb_minus4", ue, 12);
  if (orderType === 1) {
    field("delta_pic_order_always_zero_flag", 1);
    field("offset_for_non_ref_pic", se);
    field("offset_for_top_to_bottom_field", se);
    const frames = field("num_ref_frames_in_pic_order_cnt_cycle", ue, 255);
    for (let frame = 0; frame < frames; frame++) field(`offset_for_ref_frame[${frame}]`, se);
  }
  field("max_num_ref_frames", ue);
  field("gaps_in_frame_num_value_allowed_flag", 1);
  field("pic_width_in_mbs_minus1", ue);
  field("pic_height_in_map_units_minus1", ue);
  if (!field("frame_mbs_only_flag", 1)) field("mb_adaptive_frame_field_flag", 1);
  field("direct_8x8_inference_flag", 1);
  if (field("frame_cropping_flag", 1)) {
    for (const side of ["left", "right", "top", "bottom"]) field(`frame_crop_${side}_offset`, ue);
  }
  if (field("vui_parameters_present_flag", 1)) vuiParameters(field);
}

/** A scale of 0 ends the list early. */
function scalingList(field: Field, list: number): void {
  for (let index = 0, scale = 8; index < (list < 6 ? 16 : 64) && scale !== 0; index++) {
    scale = (scale + field(`delta_scale[${list}][${index}]`, se, 127)) & 0xff;
  }
}

function vuiParameters(field: Field): void {
  if (field("aspect_ratio_info_present_flag", 1) && field("aspect_ratio_idc", 8) === EXTENDED_SAR) {
    field("sar_width", 16);
    field("sar_height", 16);
  }
  if (field("overscan_info_present_flag", 1)) field("overscan_appropriate_flag", 1);
  if (field("video_signal_type_present_flag", 1)) {
    field("video_format", 3);
    field("video_full_range_flag", 1);
    if (field("colour_description_present_flag", 1)) {
      for (const name of ["colour_primaries", "transfer_characteristics", "matrix_coefficients"]) field(name, 8);
    }
  }
  if (field("chroma_loc_info_present_flag", 1)) {
    for (const half of ["top", "bottom"]) field(`chroma_sample_loc_type_${half}_field`, ue, 5);
  }
  if (field("timing_info_present_flag", 1)) {
    field("num_units_in_tick", 32);
    field("time_scale", 32);
    field("fixed_frame_rate_flag", 1);
  }
  let hasHrd = false;
  for (const kind of ["nal", "vcl"]) {
    if (!field(`${kind}_hrd_parameters_present_flag`, 1)) continue;
    hrdParameters((name, code, max) => field(`${kind}.${name}`, code, max));
    hasHrd = true;
  }
  if (hasHrd) field("low_delay_hrd_flag", 1);
  field("pic_struct_present_flag", 1);
  if (field("bitstream_restriction_flag", 1)) {
    field("motion_vectors_over_pic_boundaries_flag", 1);
    field("max_bytes_per_pic_denom", ue, 16);
    field("max_bits_per_mb_denom", ue, 16);
    for (const axis of ["horizontal", "vertical"]) field(`log2_max_mv_length_${axis}`, ue, 16);
    field("max_num_reorder_frames", ue);
    field("max_dec_frame_buffering", ue);
  }
}

function hrdParameters(field: Field): void {
  const last = field("cpb_cnt_minus1", ue, 31);
  field("bit_rate_scale", 4);
  field("cpb_size_scale", 4);
  for (let index = 0; index <= last; index++) {
    field(`bit_rate_value_minus1[${index}]`, ue);
    field(`cpb_size_value_minus1[${index}]`, ue);
    field(`cbr_flag[${index}]`, 1);
  }
  for (const delay of ["initial_cpb_removal", "cpb_removal", "dpb_output"]) field(`${delay}_delay_length_minus1`, 5);
  field("time_offset_length", 5);
}

export function readSps(nalUnit: Uint8Array): Sps {
  const reader = new StuffedReader(nalUnit, { stuffing: "h264" });
  const sps: Sps = {};
  seqParameterSet((name, code, max = Infinity) =>
    labelled(reader, name, () => {
      sps[name] = typeof code === "number" ? reader.readBits(code) : code.read(reader);
      if (sps[name] > max) throw new RangeError(`value must be at most ${max}, got ${sps[name]}`);
      return sps[name];
    }),
  );
  labelled(reader, "rbsp_trailing_bits", () => void reader.align("marker"));
  reader.expectEnd();
  return sps;
}

export function writeSps(sps: Sps): Uint8Array {
  const writer = new StuffedWriter({ stuffing: "h264" });
  seqParameterSet((name, code) => {
    if (typeof code === "number") writer.writeBits(sps[name], code);
    else code.write(writer, sps[name]);
    return sps[name];
  });
  writer.align("marker");
  return writer.finish();
}

/** The units of type 7. Each starts after 00 00 01, and ends at its last byte that is not 0. */
function* spsUnits(stream: Buffer): Iterable<Uint8Array> {
  const startCode = Uint8Array.of(0, 0, 1);
  const first = stream.indexOf(startCode);
  if (first < 0 || stream.subarray(0, first).some(Boolean)) return;
  for (let start = first + 3; start < stream.length; ) {
    const found = stream.indexOf(startCode, start);
    const next = found < 0 ? stream.length : found;
    let end = next;
    while (end > start && stream[end - 1] === 0) end--;
    if ((stream[start] & 0x1f) === 7) yield stream.subarray(start, end);
    start = next + 3;
  }
}

/** For `inspectWith`. It follows the readers that `readSps` opens on parts of the stream. */
export default function readStream(file: MsbReader, bytes: Uint8Array): Sps[] {
  const stream = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from(spsUnits(stream), (unit) => labelled(file, "seq_parameter_set_rbsp", () => readSps(unit)));
}
export const order = "msb";

function main(path: string | undefined): void {
  if (!path) throw new Error("usage: h264-sps.ts FILE.h264");
  const units = [...spsUnits(readFileSync(path))];
  if (units.length === 0) throw new Error(`${path} is not a raw H.264 stream (Annex B) with a sequence parameter set`);
  for (const unit of units) {
    const sps = readSps(unit);
    for (const [name, value] of Object.entries(sps)) console.log(`${name} = ${value}`);
    const written = toHexString(writeSps(sps));
    if (written !== toHexString(unit)) throw new Error(`the set was written back differently: ${written}`);
    console.log(`written back bit for bit: ${written}\n`);
  }
}

if (import.meta.url === pathToFileURL(process.argv[1] ?? "").href) {
  try {
    main(process.argv[2]);
  } catch (error) {
    console.error((error as Error).message);
    process.exitCode = 1;
  }
}
