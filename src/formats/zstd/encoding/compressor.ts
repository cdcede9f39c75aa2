import type { MatchFinder } from "../../../codes/lz/match-finder.js";
import { Sequences } from "../../../codes/lz/sequences.js";
import { Spares } from "../../shared/spares.js";
import { BlockEncoder } from "./block-encoder.js";
import { LEVELS, newFinder, SHORT_INPUT } from "./levels.js";

/** The tables that one frame is compressed with. */
export interface Compressor {
  readonly kind: number;
  readonly finder: MatchFinder;
  readonly parse: Sequences;
  readonly blocks: BlockEncoder;
}

let spares: Spares<Compressor> | undefined;

/** The compressor is the caller's alone until it is given back. Its finder and block encoder need a reset. */
export function borrowCompressor(level: number, windowBits: number, inputLength: number): Compressor {
  const isShort = inputLength <= SHORT_INPUT;
  const kind = (level << 6) | (windowBits << 1) | (isShort ? 1 : 0);
  return (
    spares?.borrow(kind) ?? {
      kind,
      finder: newFinder(LEVELS[level - 1], 1 << windowBits, isShort),
      parse: new Sequences(),
      blocks: new BlockEncoder(),
    }
  );
}

export function giveBackCompressor(compressor: Compressor): void {
  spares ??= new Spares();
  spares.giveBack(compressor.kind, compressor);
}
