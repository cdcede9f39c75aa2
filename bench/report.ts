import type { Result } from "./harness.js";

export interface Standing {
  /** bitloom's speed over the fastest peer's. */
  speedRatio: number;
  fastestPeer: Result["rows"][number];
  /** bitloom's size over the smallest peer's, where sizes were taken. */
  sizeRatio?: number;
}

/** How bitloom stands against the peers, or against the yardsticks where there is no peer. */
export function standing({ rows: [ours, ...others] }: Result): Standing | undefined {
  const peers = others.some((row) => !row.yardstick) ? others.filter((row) => !row.yardstick) : others;
  if (peers.length === 0) return undefined;
  const fastestPeer = peers.reduce((best, row) => (row.speed > best.speed ? row : best));
  const sizes = peers.flatMap((row) => row.size ?? []);
  const sizeRatio = ours.size !== undefined && sizes.length > 0 ? ours.size / Math.min(...sizes) : undefined;
  return { speedRatio: ours.speed / fastestPeer.speed, fastestPeer, sizeRatio };
}

export function formatResult(result: Result): string {
  const unit = result.unit === "B" ? "MB/s" : `M ${result.unit}/s`;
  const lines = result.rows.map((row, index) => {
    const ratio = index === 0 ? "" : `bitloom is ${(result.rows[0].speed / row.speed).toFixed(2)}×`;
    const size = row.size === undefined ? "" : `${row.size.toLocaleString("en-US")} bytes`;
    const speed = row.speed.toFixed(row.speed < 10 ? 2 : 1);
    return `  ${row.name.padEnd(34)}${speed.padStart(8)} ${unit}${size.padStart(18)}  ${ratio}`.trimEnd();
  });
  const { speedRatio, sizeRatio } = standing(result) ?? {};
  const verdict = (met: boolean): string => (met ? "met" : "MISSED");
  if (result.minSpeedRatio !== undefined && speedRatio !== undefined) {
    const met = verdict(speedRatio >= result.minSpeedRatio);
    lines.push(`  speed target ${result.minSpeedRatio}× or more: ${speedRatio.toFixed(2)}×, ${met}`);
  }
  if (result.maxSizeRatio !== undefined && sizeRatio !== undefined) {
    const met = verdict(sizeRatio <= result.maxSizeRatio);
    lines.push(`  size target ${result.maxSizeRatio.toFixed(4)}× or less: ${sizeRatio.toFixed(4)}×, ${met}`);
  }
  return `${result.title}\n${lines.join("\n")}\n`;
}
