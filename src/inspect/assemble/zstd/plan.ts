// Plans of RFC 8878. Each field is worked out if it is left out.
import type { ZstdBlockType } from "../../../formats/zstd/syntax/block-header.js";
import type { ZstdLiteralsType } from "../../../formats/zstd/syntax/literals-header.js";
import type { ZstdTableMode } from "../../../formats/zstd/syntax/sequences-header.js";
import type { BySymbol, Noted, PlanBase, PlanBytes, PlanFlag, PlanList, PlanNumber, PlanPadding } from "../plan.js";

/** The offset is a distance, or names an `Offset_Value` of 1 to 3. */
export type ZstdSequence = [
  literalsLength: number,
  matchLength: number,
  offset: number | "repeat1" | "repeat2" | "repeat3",
];

/** An FSE table description. */
export interface FseTablePlan extends Noted {
  /** From 5, not as stored. */
  Accuracy_Log?: PlanNumber;
  /** −1 is "less than one". */
  Probabilities?: BySymbol;
  /** All of them, in their order. By default each covers as many zeros as it can. */
  Repeat_Flags?: PlanList<number>;
  padding?: PlanPadding;
}

/** How a backward stream ends. */
export interface BitStreamPlan extends Noted {
  /** For each of the FSE states, which of its last symbol's states it ends in, counting from 0. */
  lastStates?: number[];
  /** Bits that follow the last field, in the order they are read. */
  unusedBits?: string;
  /** How many of the bits that are read last to leave out. */
  missingBits?: number;
  /** Bytes after that of the closing bit. */
  trailing?: PlanBytes;
}

/** A `Huffman_Tree_Description`. Its weights are FSE-compressed if it has an `FSE_Table` or lists more than 128. */
export interface HuffmanTreePlan extends Noted {
  headerByte?: PlanNumber;
  /** With the last one, which is not stored. */
  Weights?: BySymbol;
  /** After an odd number of four-bit weights. */
  padding?: PlanPadding;
  FSE_Table?: FseTablePlan;
  bitStream?: BitStreamPlan;
}

/** A block. Without `Block_Type` it is raw if it has `data`, or else compressed. */
export interface ZstdBlockPlan extends Noted {
  Last_Block?: PlanFlag;
  Block_Type?: ZstdBlockType | PlanNumber;
  Block_Size?: PlanNumber;
  /** The `Block_Content`. For RLE it is a run, or one byte with a `Block_Size`. */
  data?: PlanBytes;

  /** The default is `"compressed"` with a tree, or else `"raw"`. */
  Literals_Block_Type?: ZstdLiteralsType | PlanNumber;
  Size_Format?: PlanNumber;
  Regenerated_Size?: PlanNumber;
  Compressed_Size?: PlanNumber;
  Huffman_Tree_Description?: HuffmanTreePlan;
  Jump_Table?: PlanNumber[];
  Stream1?: BitStreamPlan;
  Stream2?: BitStreamPlan;
  Stream3?: BitStreamPlan;
  Stream4?: BitStreamPlan;
  /** For RLE it is a run, or one byte with a `Regenerated_Size`. */
  literals?: PlanBytes;

  Number_of_Sequences?: PlanNumber;
  /** The bytes of that field. */
  countBytes?: number;
  /** A mode's default is that of its table if one is given, or else `"predefined"` if that has all the codes. */
  Literals_Lengths_Mode?: ZstdTableMode | PlanNumber;
  Offsets_Mode?: ZstdTableMode | PlanNumber;
  Match_Lengths_Mode?: ZstdTableMode | PlanNumber;
  Reserved?: PlanNumber;
  /** A description, or the one code of RLE. */
  Literals_Length_Table?: FseTablePlan | PlanNumber;
  Offset_Table?: FseTablePlan | PlanNumber;
  Match_Length_Table?: FseTablePlan | PlanNumber;
  bitStream?: BitStreamPlan;
  sequences?: PlanList<ZstdSequence>;

  /** Bytes after a compressed block's sections, and how many bytes to take off its end. `Block_Size` follows both. */
  trailing?: PlanBytes;
  cut?: number;
}

/** A frame. It is skippable if it has `User_Data` or a `Frame_Size`. */
export interface ZstdFramePlan extends Noted {
  Magic_Number?: PlanNumber;
  Frame_Size?: PlanNumber;
  User_Data?: PlanBytes;

  Dictionary_ID_Flag?: PlanNumber;
  Content_Checksum_Flag?: PlanFlag;
  Reserved_Bit?: PlanFlag;
  Unused_Bit?: PlanFlag;
  Single_Segment_Flag?: PlanFlag;
  Frame_Content_Size_Flag?: PlanNumber;
  /** The default is the smallest window that holds the content and each block. */
  Window_Descriptor?: PlanNumber;
  Dictionary_ID?: PlanNumber;
  /** The size itself, in the two-byte form too. */
  Frame_Content_Size?: PlanNumber;
  blocks?: PlanList<ZstdBlockPlan>;
  Content_Checksum?: PlanNumber;
}

/** zstd frames. */
export interface ZstdPlan extends PlanBase {
  format: "zstd";
  frames?: PlanList<ZstdFramePlan>;
}
