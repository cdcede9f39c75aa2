/** One subband's share of a precinct, measured in code-blocks. Either side may be 0. */
export interface BandLayout {
  columns: number;
  rows: number;
}

/** What a precinct's packet headers depend on. */
export interface PrecinctLayout {
  /** LL alone at resolution 0; HL, LH and HH above it. */
  bands: readonly BandLayout[];
  /** The selective arithmetic coding bypass mode, which splits a code-block's passes into several segments. */
  bypass?: boolean;
  /** The mode in which every coding pass is a segment of its own. */
  terminateEachPass?: boolean;
}

/** What one code-block adds in one packet. */
export interface Contribution {
  /** An index into the layout's `bands`. */
  band: number;
  /** The code-block's column in that band of the precinct. */
  x: number;
  /** Its row. */
  y: number;
  /** How many of its top bit-planes are all zero. It belongs to a code-block's first contribution only. */
  zeroBitPlanes?: number;
  /** How many coding passes it adds, 1 to 164. */
  passes: number;
  /** By how much Lblock grows, which widens the length fields. A writer defaults to the least that fits. */
  lblockIncrement?: number;
  /** The bytes of each codeword segment that these passes touch. There is one, unless the layout has a mode set. */
  lengths: number[];
}

/** The value of a tag-tree node that a header reveals, although none of its contributions accounts for it. */
export interface TagTreeHint {
  /** An index into the layout's `bands`. */
  band: number;
  tree: "inclusion" | "zeroBitPlanes";
  /** 0 for a code-block. A node of level n at (`x`, `y`) stands over the 2^n by 2^n from (`x` · 2^n, `y` · 2^n) on. */
  level: number;
  x: number;
  y: number;
  value: number;
}

/** A packet header (ITU-T T.800 B.10). The optional fields are an encoder's free choices, which a reader records. */
export interface PacketHeader {
  /** In the order of the packet's body: by band, then row, then column. */
  contributions: Contribution[];
  /**
   * Whether the header is the single bit 0. If false, an empty packet says of each code-block that it adds nothing.
   * A writer defaults to the short form whenever it can.
   */
  zeroLength?: boolean;
  /** Most often, the zero bit-planes of a code-block that is first included in a later layer, or never. */
  hints?: TagTreeHint[];
  /** The bits that fill the last byte, if they are not all 0. */
  padding?: number;
}

/** How many bytes follow this header as its packet's body. */
export function packetBodyLength(header: PacketHeader): number {
  let total = 0;
  for (const { lengths } of header.contributions) for (const length of lengths) total += length;
  return total;
}
