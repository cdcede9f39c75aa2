import { checkInteger, checkOptions } from "../../bitio/arguments.js";

/** The most states that FSE and rANS interleave. */
export const MAX_STATES = 32;

/** How many states take turns at the symbols, so that the processor can overlap their work. */
export interface InterleaveOptions {
  /** 1 to 32, and the same on both sides. The default is the fastest: 2 for FSE, 4 for rANS. */
  states?: number;
}

export function checkStates(options: InterleaveOptions | undefined, fastest: number): number {
  const { states = fastest } = checkOptions(options);
  return checkInteger("states", states, 1, MAX_STATES);
}
