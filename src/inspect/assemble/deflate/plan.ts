// Plans of RFC 1951, 1950 and 1952. Each field has its value as stored, and is worked out if it is left out.
import type {
  BySymbol,
  BytePiece,
  Noted,
  PlanBase,
  PlanBytes,
  PlanFlag,
  PlanList,
  PlanNumber,
  PlanPadding,
} from "../plan.js";

/** Literals, a match, one symbol of either code with the value of its extra bits, or bits in the order they are read. */
export type DeflateToken =
  | BytePiece
  | [length: number, distance: number]
  | { symbol: number; extra?: number }
  | { distanceSymbol: number; extra?: number }
  | { bits: string };

/** A block. Without `BTYPE` it is stored if it has `data`, dynamic if it has any part of a dynamic header, or else fixed. */
export interface DeflateBlockPlan extends Noted {
  BFINAL?: PlanFlag;
  BTYPE?: "stored" | "fixed" | "dynamic" | PlanNumber;
  /** A stored block's, before `LEN`. */
  padding?: PlanPadding;
  LEN?: PlanNumber;
  NLEN?: PlanNumber;
  /** A stored block's bytes. */
  data?: PlanBytes;
  HLIT?: PlanNumber;
  HDIST?: PlanNumber;
  HCLEN?: PlanNumber;
  codeLengthLengths?: BySymbol;
  literalLengths?: BySymbol;
  distanceLengths?: BySymbol;
  /** Both codes' lengths as they are sent: a length, or symbol 16, 17 or 18 and how many lengths it stands for. */
  runs?: PlanList<number | [symbol: number, count: number]>;
  tokens?: PlanList<DeflateToken>;
  /** Whether symbol 256 follows the tokens. The default is true. */
  endOfBlock?: PlanFlag;
}

/** What all three formats hold. */
export interface DeflateBlocks {
  blocks?: PlanList<DeflateBlockPlan>;
  /** After the last block. */
  padding?: PlanPadding;
}

/** A raw deflate stream. */
export interface DeflatePlan extends PlanBase, DeflateBlocks {
  format: "deflate";
}

/** A zlib stream. */
export interface ZlibPlan extends PlanBase, DeflateBlocks {
  format: "zlib";
  CM?: PlanNumber;
  CINFO?: PlanNumber;
  FCHECK?: PlanNumber;
  FDICT?: PlanFlag;
  FLEVEL?: PlanNumber;
  DICTID?: PlanNumber;
  ADLER32?: PlanNumber;
}

/** A gzip member. An optional part is written if it is given or its flag is set. */
export interface GzipMemberPlan extends Noted, DeflateBlocks {
  ID1?: PlanNumber;
  ID2?: PlanNumber;
  CM?: PlanNumber;
  FTEXT?: PlanFlag;
  FHCRC?: PlanFlag;
  FEXTRA?: PlanFlag;
  FNAME?: PlanFlag;
  FCOMMENT?: PlanFlag;
  /** The top three bits of FLG. */
  reserved?: PlanNumber;
  MTIME?: PlanNumber;
  XFL?: PlanNumber;
  OS?: PlanNumber;
  XLEN?: PlanNumber;
  extra?: PlanBytes;
  /** Without the zero that ends it, as is `comment`. */
  name?: PlanBytes;
  comment?: PlanBytes;
  CRC16?: PlanNumber;
  CRC32?: PlanNumber;
  ISIZE?: PlanNumber;
}

/** A gzip file. */
export interface GzipPlan extends PlanBase {
  format: "gzip";
  members?: PlanList<GzipMemberPlan>;
}
