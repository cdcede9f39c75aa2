import { MIN_ACCURACY_LOG } from "../../codes/entropy/fse/description.js";
import { FRAME_MAGIC } from "../../formats/zstd/syntax/constants.js";
import { isSkippableMagic, windowSizeOf } from "../../formats/zstd/syntax/frame-header.js";
import type { Category } from "../walker.js";
import { counted } from "../words.js";

export const CATEGORIES: Readonly<Record<string, Category>> = {
  User_Data: "metadata",
  Raw_Block: "stored",
  RLE_Block: "matches",
  Literals_Section: "literals",
  Literals_Section_Header: "headers",
  Huffman_Tree_Description: "tables",
  Jump_Table: "headers",
  Sequences_Section: "matches",
  Sequences_Section_Header: "headers",
  Literals_Length_Table: "tables",
  Offset_Table: "tables",
  Match_Length_Table: "tables",
  Content_Checksum: "checksums",
  "closing bit": "padding",
  "unused bits": "padding",
  padding: "padding",
  "zero padding": "padding",
  "trailing data": "padding",
};

function hex(value: number, digits: number): string {
  return `0x${value.toString(16).padStart(digits, "0")}`;
}

export function describeByte(byte: number): string {
  return byte >= 32 && byte < 127 ? JSON.stringify(String.fromCharCode(byte)) : hex(byte, 2);
}

function describeMagic(magic: number): string {
  const kind = magic === FRAME_MAGIC ? "a zstd frame" : isSkippableMagic(magic) ? "a skippable frame" : "no frame";
  return `${hex(magic, 8)}, ${kind}`;
}

const byteCount = (value: number): string => counted(value, "byte");
const mode = (value: number): string => ["Predefined_Mode", "RLE_Mode", "FSE_Compressed_Mode", "Repeat_Mode"][value];

const MEANINGS: Record<string, (value: number) => string | undefined> = {
  Magic_Number: describeMagic,
  Frame_Size: (value) => `${byteCount(value)} of user data`,
  Dictionary_ID_Flag: (value) => (value ? `a Dictionary_ID of ${byteCount(1 << (value - 1))}` : "no Dictionary_ID"),
  Content_Checksum_Flag: (value) => (value ? "a checksum ends the frame" : "no checksum"),
  Single_Segment_Flag: (value) => (value ? "the window is the whole content" : "a Window_Descriptor follows"),
  Frame_Content_Size_Flag: (value) =>
    value ? `a size of ${byteCount(1 << value)}` : "a size of 1 byte in a single segment, else none",
  Window_Descriptor: (value) => `a window of ${byteCount(windowSizeOf(value))}`,
  Dictionary_ID: (value) => (value ? undefined : "no dictionary is named"),
  Content_Checksum: (value) => `${hex(value, 8)}, the low half of the content's XXH64`,

  Last_Block: (value) => (value ? "the last block" : "more blocks follow"),
  Block_Type: (value) => ["Raw_Block", "RLE_Block", "Compressed_Block", "reserved"][value],
  Block_Size: byteCount,
  RLE_Block: describeByte,

  Literals_Block_Type: (value) => `${["Raw", "RLE", "Compressed", "Treeless"][value]}_Literals_Block`,
  Size_Format: () => "selects the widths of the sizes, and for Huffman-coded literals one stream (0) or four",
  Regenerated_Size: (value) => counted(value, "literal"),
  Compressed_Size: byteCount,
  RLE_Literals_Block: describeByte,
  literal: describeByte,
  headerByte: (value) =>
    value > 127 ? `${counted(value - 127, "weight")} of 4 bits` : `${byteCount(value)} of FSE-compressed weights`,
  Accuracy_Log: (value) => `${value + MIN_ACCURACY_LOG}, for ${counted(2 ** (value + MIN_ACCURACY_LOG), "state")}`,
  Stream1_Size: byteCount,
  Stream2_Size: byteCount,
  Stream3_Size: byteCount,
  "closing bit": () => "the stream is read from here down",

  Literals_Lengths_Mode: mode,
  Offsets_Mode: mode,
  Match_Lengths_Mode: mode,
};

export function explain(name: string, value: number | string | undefined, group: string): string | undefined {
  if (typeof value !== "number") return undefined;
  return group.endsWith("_Table") && name.endsWith(" code") ? "the code of every sequence" : MEANINGS[name]?.(value);
}
