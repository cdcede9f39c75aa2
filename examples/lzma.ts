// The .lzma format (lzma-specification.txt in the LZMA SDK), both ways. The packets' grammar is written once, over a
// `Coder` that writes, reads or only prices them. The prices steer the optimal parser.
import {
  atOffset,
  DecodeError,
  LsbReader,
  LsbWriter,
  AdaptiveBitModel as Model,
  priceOfReverseTree,
  priceOfTree,
  RangeDecoder,
  RangeEncoder,
} from "bitloom";
import { type CostModel, OptimalMatchFinder, OutputBuffer } from "bitloom/lz";

/** Codes `width` bits as a tree from `base` on, or directly without a model. Returns `value`, or else what it read. */
type Coder = (model: Model | undefined, base: number, value: number, width: number, isReversed?: boolean) => number;

/** Bytes copied from the recent distance of this `rank`, or from a new `distance` if that is `NEW`. */
interface Match {
  rank: number;
  length: number;
  distance: number;
}

const NEW = -1;
const MIN_MATCH = 2;
const LIMITS = { windowSize: 1 << 23, minMatch: MIN_MATCH, maxMatch: 273 };
/** The models move as they code, so the parser asks for their prices again after this many bytes. */
const PIECE = 8192;
const UNREAD: Match = { rank: 0, length: 0, distance: 0 };
const END_MARKER = 2 ** 32;
const UNKNOWN_LENGTH = 2n ** 64n - 1n;
/** States from this one on follow a match. */
const AFTER_MATCH = 7;

/** A lone bit is a tree of width 1, whose context is the one after its base. */
const bits = (count: number): Model => new Model(count + 1);
const lengthModels = () => ({ choice: bits(2), low: bits(16 * 8), middle: bits(16 * 8), high: bits(256) });

/** What both sides keep, and the grammar of a packet. */
class Packets {
  state = 0;
  readonly recent = [1, 1, 1, 1];
  private readonly isMatch = bits(12 * 16);
  private readonly isLong = bits(12 * 16);
  private readonly pastRank = bits(12 * 4);
  private readonly lengths = [lengthModels(), lengthModels()];
  private readonly slots = bits(4 * 64);
  private readonly nearBits = bits(128);
  private readonly alignBits = bits(16);
  private readonly literals: Model;

  /** How many bits of the byte before are a literal's context (lc), how many of its position (lp), and a packet's (pb). */
  constructor(
    readonly lc: number,
    readonly lp: number,
    readonly pb: number,
  ) {
    this.literals = bits(0x300 << (lc + lp));
  }

  flag(coder: Coder, position: number, isMatch: boolean, state: number = this.state): boolean {
    return coder(this.isMatch, 16 * state + (position % (1 << this.pb)), +isMatch, 1) === 1;
  }

  /** After a match, the bits of the byte that would have come next are a context too, until one differs. */
  literal(coder: Coder, position: number, previous: number, byte: number, expected?: number): number {
    const base = 0x300 * (((position % (1 << this.lp)) << this.lc) + (previous >> (8 - this.lc)));
    if (expected === undefined) return coder(this.literals, base, byte, 8);
    let path = 1;
    for (let shift = 7; shift >= 0; shift--) {
      const agrees = path === (expected + 256) >> (shift + 1);
      const context = base + path - 1 + (agrees ? 256 << ((expected >> shift) & 1) : 0);
      path = 2 * path + coder(this.literals, context, (byte >> shift) & 1, 1);
    }
    return path - 256;
  }

  /** In unary. The latest distance is followed by whether it copies more than one byte. */
  rank(coder: Coder, position: number, rank: number, isLong: boolean, state: number = this.state): [number, boolean] {
    let coded = NEW;
    while (coded < 3 && coder(this.pastRank, 4 * state + coded + 1, +(rank > coded), 1)) coded++;
    return [coded, coded !== 0 || coder(this.isLong, 16 * state + (position % (1 << this.pb)), +isLong, 1) === 1];
  }

  length(coder: Coder, position: number, isRepeat: boolean, length: number): number {
    const { choice, low, middle, high } = this.lengths[+isRepeat];
    const base = 8 * (position % (1 << this.pb));
    if (!coder(choice, 0, +(length >= 10), 1)) return 2 + coder(low, base, length - 2, 3);
    if (!coder(choice, 1, +(length >= 18), 1)) return 10 + coder(middle, base, length - 10, 3);
    return 18 + coder(high, 0, length - 18, 8);
  }

  /** A slot gives the top two bits of the distance less 1, and their place. */
  distance(coder: Coder, length: number, distance: number): number {
    const dropped = Math.max(0, 30 - Math.clz32(distance - 1));
    const slot = coder(this.slots, 64 * Math.min(length - MIN_MATCH, 3), 2 * dropped + ((distance - 1) >>> dropped), 6);
    if (slot < 4) return slot + 1;
    const width = (slot >> 1) - 1;
    const least = ((2 + (slot & 1)) << width) >>> 0;
    const extra = distance - 1 - least;
    if (slot < 14) return 1 + least + coder(this.nearBits, least - slot, extra, width, true);
    return 1 + least + 16 * coder(undefined, 0, extra >> 4, width - 4) + coder(this.alignBits, 0, extra & 15, 4, true);
  }

  /** All of a match that follows its flag. */
  match(coder: Coder, position: number, given: Match): Match {
    const [rank, isLong] = this.rank(coder, position, given.rank, given.length > 1);
    const length = isLong ? this.length(coder, position, rank !== NEW, given.length) : 1;
    const distance = rank === NEW ? this.distance(coder, length, given.distance) : this.recent[rank];
    this.recent.splice(rank === NEW ? 3 : rank, 1);
    this.recent.unshift(distance);
    if (this.state < AFTER_MATCH) this.state = rank === NEW ? 7 : isLong ? 8 : 9;
    else this.state = rank === NEW ? 10 : 11;
    return { rank, length, distance };
  }

  passLiteral(): void {
    this.state = this.state < 4 ? 0 : this.state - (this.state < 10 ? 3 : 6);
  }
}

/** What the parser is to expect of `packets`. It knows two states only: after a literal, and after a match. */
function costsOf(packets: Packets): CostModel {
  let total = 0;
  const pricer: Coder = (model, base, value, width, isReversed) => {
    total += model ? (isReversed ? priceOfReverseTree : priceOfTree)(model, base, value, width) : width;
    return value;
  };
  const price = (code: () => unknown): number => {
    total = 0;
    code();
    return total;
  };
  const literalFlag = (state: number): number => price(() => packets.flag(pricer, 0, false, state));
  const matchFlags = (state: number, rank: number): number =>
    price(() => packets.flag(pricer, 0, true, state) && packets.rank(pricer, 0, rank, true, state));
  // The run before a match pays for the flags of a new distance. A repeat pays only what its own cost beyond those.
  const extraFlags = (state: number, rank: number): number => matchFlags(state, rank) - matchFlags(state, NEW);
  const firstLiteral = (): number => Math.max(0, literalFlag(AFTER_MATCH) - literalFlag(0));
  return {
    literalCost: () => literalFlag(0),
    literalCostAt: (data, at) => price(() => packets.literal(pricer, at, data[at - 1] ?? 0, data[at])),
    literalRunCost: (run) => (run === 0 ? matchFlags(AFTER_MATCH, NEW) : firstLiteral() + matchFlags(0, NEW)),
    lengthCost: (length) => price(() => packets.length(pricer, 0, false, length)),
    distanceCost: (distance) => price(() => packets.distance(pricer, LIMITS.maxMatch, distance)),
    repeatCost: (rank, isAfterLiterals) => Math.max(0, extraFlags(isAfterLiterals ? 0 : AFTER_MATCH, rank)),
    repeatLengthCost: (length) => price(() => packets.length(pricer, 0, true, length)),
  };
}

export function compress(data: Uint8Array): Uint8Array {
  const encoder = new RangeEncoder();
  const coder: Coder = (model, base, value, width, isReversed) => {
    if (!model) encoder.encodeBits(value, width);
    else if (isReversed) encoder.encodeReverseTree(model, base, value, width);
    else encoder.encodeTree(model, base, value, width);
    return value;
  };
  const packets = new Packets(3, 0, 0);
  const { recent } = packets;
  const finder = new OptimalMatchFinder({ ...LIMITS, costs: costsOf(packets), recentDistances: recent });
  finder.reset(data.length);
  for (let at = 0; at < data.length; ) {
    for (const { literalLength, matchLength, distance } of finder.find(data, at, Math.min(data.length, at + PIECE))) {
      for (const end = at + literalLength; at < end; at++) {
        packets.flag(coder, at, false);
        const expected = packets.state < AFTER_MATCH ? undefined : data[at - recent[0]];
        packets.literal(coder, at, data[at - 1] ?? 0, data[at], expected);
        packets.passLiteral();
      }
      if (matchLength === 0) break;
      packets.flag(coder, at, true);
      packets.match(coder, at, { rank: recent.indexOf(distance), length: matchLength, distance });
      at += matchLength;
    }
  }
  const writer = new LsbWriter();
  writer.writeBits(packets.lc + 9 * (packets.lp + 5 * packets.pb), 8);
  writer.writeBits(LIMITS.windowSize, 32);
  writer.writeBigBits(BigInt(data.length), 64);
  writer.writeBytes(encoder.finish());
  return writer.finish();
}

export function decompress(file: Uint8Array, maxOutputLength: number = 2 ** 30): Uint8Array {
  const header = new LsbReader(file);
  const properties = header.readBits(8);
  if (properties >= 9 * 5 * 5) throw new DecodeError("bad-magic", "the first byte gives no lc, lp and pb", 0);
  const packets = new Packets(properties % 9, Math.floor(properties / 9) % 5, Math.floor(properties / 45));
  const windowSize = Math.max(header.readBits(32), 4096);
  const declared = header.readBigBits(64);
  const length = declared === UNKNOWN_LENGTH ? undefined : Number(declared);
  return atOffset(header.bitOffset, () => {
    const decoder = new RangeDecoder(file.subarray(header.bytePosition));
    const coder: Coder = (model, base, _value, width, isReversed) => {
      if (!model) return decoder.decodeBits(width);
      return isReversed ? decoder.decodeReverseTree(model, base, width) : decoder.decodeTree(model, base, width);
    };
    const output = new OutputBuffer({ windowSize, length, maxOutputLength, reader: decoder });
    // A file that declares its length may have an end marker too.
    while (output.length !== length || decoder.bytesLeft > 0) {
      if (packets.flag(coder, output.length, false)) {
        const match = packets.match(coder, output.length, UNREAD);
        if (match.distance === END_MARKER) break;
        output.addMatch(match.length, match.distance);
      } else {
        const expected = packets.state < AFTER_MATCH ? undefined : output.byteBack(packets.recent[0]);
        output.addLiteral(packets.literal(coder, output.length, output.byteBack(1), 0, expected));
        packets.passLiteral();
      }
    }
    decoder.expectEnd();
    return output.finish();
  });
}
