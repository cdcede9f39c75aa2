import type { Result } from "./harness.js";

interface Standing {
  /** bitloom's speed over the fastest peer's. */
  speedRatio: number;
  /** bitloom's size over the smallest peer's, where sizes were taken. */
  sizeRatio?: number;
}

/** How bitloom stands against the peers, or against the yardsticks where there is no peer. */
function standing({ rows: [ours, ...others] }: Result): Standing | undefined {
  const peers = others.some((row) => !row.yardstick) ? others.filter((row) => !row.yardstick) : others;
  if (peers.length === 0) return undefined;
  const sizes = peers.flatMap((row) => row.size ?? []);
  const sizeRatio = ours.size !== undefined && sizes.length > 0 ? ours.size / Math.min(...sizes) : undefined;
  return { speedRatio: ours.speed / Math.max(...peers.map((row) => row.speed)), sizeRatio };
}

export function speedText({ unit }: Result, speed: number): string {
  return `${speed.toFixed(speed < 10 ? 2 : speed < 100 ? 1 : 0)} ${unit === "B" ? "MB/s" : `M ${unit}/s`}`;
}

/** A line for each target: what it is, what was reached, and whether that meets it. */
export function verdicts(result: Result): { target: string; reached: string; isMet: boolean }[] {
  const { minSpeedRatio, maxSizeRatio } = result;
  const { speedRatio, sizeRatio } = standing(result) ?? {};
  const lines = [];
  if (minSpeedRatio !== undefined && speedRatio !== undefined) {
    const reached = `${speedRatio.toFixed(2)}×`;
    lines.push({ target: `speed ≥ ${minSpeedRatio}×`, reached, isMet: speedRatio >= minSpeedRatio });
  }
  if (maxSizeRatio !== undefined && sizeRatio !== undefined) {
    const reached = `${sizeRatio.toFixed(4)}×`;
    lines.push({ target: `size ≤ ${+maxSizeRatio.toFixed(4)}×`, reached, isMet: sizeRatio <= maxSizeRatio });
  }
  return lines;
}

export function formatResult(result: Result): string {
  const rows = result.rows.map((row, index) => {
    const ratio = index === 0 ? "" : `bitloom is ${(result.rows[0].speed / row.speed).toFixed(2)}×`;
    const size = row.size === undefined ? "" : `${row.size.toLocaleString("en-US")} bytes`;
    return `  ${row.name.padEnd(34)}${speedText(result, row.speed).padStart(18)}${size.padStart(18)}  ${ratio}`.trimEnd();
  });
  const targets = verdicts(result).map(
    ({ target, reached, isMet }) => `  target ${target}: ${reached}, ${isMet ? "met" : "MISSED"}`,
  );
  return `${[result.title, ...rows, ...targets].join("\n")}\n`;
}
