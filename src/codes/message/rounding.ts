import { Kind, type Scalar } from "./scalar.js";

/** How a delta compares and copies a value without writing it. The baseline is known to be valid. */
export interface Rounding {
  same(value: unknown, baseline: unknown): boolean;
  copy(baseline: unknown): unknown;
}

/** For values that come back as they were written. Only the sign of a zero is lost. */
const EXACT: Rounding = {
  same: (value, baseline) => value === baseline,
  copy: (baseline) => (baseline === 0 ? 0 : baseline),
};

const FLOAT32: Rounding = {
  same: (value, baseline: number) => typeof value === "number" && Object.is(Math.fround(value), Math.fround(baseline)),
  copy: Math.fround,
};

function inSteps({ min, max, origin, scale, valueOfStep }: Scalar): Rounding {
  // Adding 0 turns −0 into 0.
  const fieldOf = (value: number): number => Math.round((value - origin) * scale) + 0;
  return {
    same: (value, baseline: number) =>
      typeof value === "number" && value >= min && value <= max && fieldOf(value) === fieldOf(baseline),
    copy: (baseline: number) => valueOfStep?.(fieldOf(baseline)),
  };
}

/** A custom scalar has none. */
export function roundingOf(scalar: Scalar): Rounding | undefined {
  switch (scalar.kind) {
    case Kind.INTEGER:
    case Kind.BOOLEAN:
    case Kind.CHOICE:
      return EXACT;
    case Kind.FLOAT32:
      return FLOAT32;
    case Kind.FIXED_POINT:
    case Kind.QUANTIZED:
      return inSteps(scalar);
    default:
      return undefined;
  }
}
