import { checkLimit } from "../../../bitio/arguments.js";
import { DecodeError } from "../../../bitio/errors.js";

/** What a codestream may make `parseJpeg2000` hold. Each limit is on the sum over all tiles; `Infinity` lifts it. */
export interface Jpeg2000Limits {
  /** The precincts that the headers declare. The default is 2^20. */
  maxPrecincts?: number;
  /** The code-blocks that the headers declare. The default is 2^20. */
  maxCodeBlocks?: number;
  /** The packets that the headers declare; also, counted apart, tile-parts and their like. The default is 2^21. */
  maxPackets?: number;
  /** The codeword segments whose lengths the packet headers give. The default is 2^21. */
  maxSegments?: number;
}

/** A count that may only grow so far. */
export class Allowance {
  private used = 0;

  constructor(
    private readonly max: number,
    private readonly code: string,
    private readonly things: string,
    private readonly source: string,
  ) {}

  take(count: number, bitOffset: number): void {
    this.used += count;
    if (this.used <= this.max) return;
    const message = `the codestream has at least ${this.used} ${this.things}, but ${this.source} allows ${this.max}`;
    throw new DecodeError(this.code, message, bitOffset);
  }
}

export interface Budget {
  readonly precincts: Allowance;
  readonly codeBlocks: Allowance;
  readonly packets: Allowance;
  readonly segments: Allowance;
  readonly headerEntries: Allowance;
  /** Looks at a resolution: one when its tile starts, and one for each progression volume. They take no input. */
  readonly steps: Allowance;
}

/** An honest codestream spends a byte or more on each resolution that it visits, but for the odd POC entry. */
const STEPS_PER_BYTE = 16;
const FREE_STEPS = 0x10000;

export function budgetFor(inputLength: number, limits: Jpeg2000Limits): Budget {
  const limit = (name: keyof Jpeg2000Limits, fallback: number): number => checkLimit(name, limits[name] ?? fallback);
  const maxPackets = limit("maxPackets", 2 ** 21);
  const maxSteps = FREE_STEPS + Math.min(STEPS_PER_BYTE * inputLength, 4 * maxPackets);
  return {
    precincts: new Allowance(limit("maxPrecincts", 2 ** 20), "precinct-limit", "precincts", "maxPrecincts"),
    codeBlocks: new Allowance(limit("maxCodeBlocks", 2 ** 20), "code-block-limit", "code-blocks", "maxCodeBlocks"),
    packets: new Allowance(maxPackets, "packet-limit", "packets", "maxPackets"),
    segments: new Allowance(limit("maxSegments", 2 ** 21), "segment-limit", "codeword segments", "maxSegments"),
    headerEntries: new Allowance(
      maxPackets,
      "packet-limit",
      "tile-parts, POC entries and PPM or PPT segments",
      "maxPackets",
    ),
    steps: new Allowance(maxSteps, "work-limit", "resolutions to visit", "its length, with maxPackets,"),
  };
}
