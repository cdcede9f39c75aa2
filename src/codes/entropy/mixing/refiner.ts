import { checkInteger, checkOptions } from "../../../bitio/arguments.js";
import { checkBit, checkContext } from "../models/model.js";
import { checkLogit, clampLogit, MAX_LOGIT, squash } from "./logistic.js";

/** A context's curve has a point at every 256th logit, from −3,072 to 3,072. */
const POINTS = 25;

/** How a `Refiner` learns. Both sides must say the same. */
export interface RefinerOptions {
  /** Each bit moves the curve 2^−shift of the way, for 1 to 10. The default is 6. */
  shift?: number;
}

/**
 * Corrects a prediction by what followed such predictions before, in each of its contexts, numbered from 0. It is also
 * known as an adaptive probability map, or secondary estimation. It starts as `squash`.
 *
 * @example
 * const probability = (squash(logit) + refiner.refine(logit, previousByte)) >> 1;
 * refiner.update(bit);
 */
export class Refiner {
  private readonly points: Uint16Array;
  private readonly contextCount: number;
  private readonly shift: number;
  private nearest = 0;

  constructor(contextCount: number, options?: RefinerOptions) {
    const { shift = 6 } = checkOptions(options);
    this.shift = checkInteger("shift", shift, 1, 10);
    this.contextCount = checkInteger("contextCount", contextCount, 1, 2 ** 24);
    this.points = new Uint16Array(POINTS * contextCount);
    for (let point = 0; point < POINTS; point++) this.points[point] = squash(256 * point - MAX_LOGIT - 1);
    for (let filled = POINTS; filled < this.points.length; filled *= 2) this.points.copyWithin(filled, 0, filled);
  }

  /** How likely a 0 is after `logit` in `context`, from 1 to 65,535. */
  refine(logit: number, context: number = 0): number {
    const place = clampLogit(checkLogit(logit)) + MAX_LOGIT + 1;
    const below = (Math.imul(checkContext(context, this.contextCount), POINTS) + (place >> 8)) | 0;
    const fraction = place & 255;
    this.nearest = below + (fraction >> 7);
    return (this.points[below] * (256 - fraction) + this.points[below + 1] * fraction) >> 8;
  }

  /** Learns that `bit` followed the last call of `refine`. */
  update(bit: number): void {
    checkBit(bit);
    const { points, nearest, shift } = this;
    const point = points[nearest];
    const rise = (65535 - point) >> shift;
    const fall = point >> shift;
    points[nearest] = point + rise - ((rise + fall) & -bit);
  }
}
