import { printable } from "../../inspect/render/printable.js";
import { sizeInWords } from "../../inspect/render/sizes.js";
import { onInterruption } from "../cleanup.js";
import type { Input } from "../files/input.js";

/** Work that ends sooner than this shows nothing. */
const DELAY_MS = 500;
const INTERVAL_MS = 200;
const BAR_WIDTH = 20;
const CLEAR_LINE = "\r\x1b[K";

/** What is worked through: an input, or anything else with a name and perhaps a length. */
type Task = Pick<Input, "name" | "length">;

/** One line on standard error, if that is a terminal, which says how far the input has been read. */
export class Progress {
  private readonly startTime = performance.now();
  private nextTime = this.startTime + DELAY_MS;
  private bytesRead = 0;
  private callOff: (() => void) | undefined;

  constructor(
    private readonly input: Task,
    private readonly isWanted: boolean,
  ) {}

  /** Counts `byteCount` more bytes of input as done. With 0, it only shows that the work goes on. */
  advance(byteCount: number): void {
    this.bytesRead += byteCount;
    if (!this.isWanted || performance.now() < this.nextTime) return;
    this.nextTime = performance.now() + INTERVAL_MS;
    this.callOff ??= onInterruption(() => process.stderr.write(CLEAR_LINE));
    process.stderr.write(CLEAR_LINE + this.line());
  }

  clear(): void {
    if (!this.callOff) return;
    this.callOff();
    process.stderr.write(CLEAR_LINE);
  }

  private line(): string {
    const { name, length } = this.input;
    const rate = this.bytesRead / ((performance.now() - this.startTime) / 1000);
    let status = `${sizeInWords(this.bytesRead)}  ${sizeInWords(rate)}/s`;
    if (length !== undefined && rate > 0) {
      const share = Math.min(1, this.bytesRead / length);
      const bar = "#".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "-");
      const seconds = Math.ceil((length * (1 - share)) / rate);
      const left = seconds < 120 ? `${seconds} s` : `${Math.round(seconds / 60)} min`;
      status = `[${bar}] ${Math.floor(share * 100)}%  ${status}  ${left} left`;
    }
    // A line that wraps cannot be drawn over. Characters outside ASCII may be two columns wide.
    const width = (process.stderr.columns || 80) - 1;
    const room = Math.max(0, width - status.length - 2) >> (/^[ -~]*$/.test(name) ? 0 : 1);
    const label = room > 0 ? `${[...printable(name)].slice(-room).join("")}  ` : "";
    return (label + status).slice(0, width);
  }
}

/** Runs `work`, and leaves the terminal's line clean however that ends. */
export async function withProgress<T>(input: Task, work: (progress: Progress) => Promise<T>): Promise<T> {
  const canDraw = Boolean(process.stderr.isTTY) && process.env.TERM !== "dumb";
  const progress = new Progress(input, canDraw);
  try {
    return await work(progress);
  } finally {
    progress.clear();
  }
}
