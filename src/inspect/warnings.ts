import type { Trace } from "../bitio/trace.js";
import type { Problem } from "./report.js";
import { counted } from "./words.js";

const MAX_WARNINGS_PER_CODE = 10;

interface Kind {
  listed: Problem[];
  unlisted: number;
  lastOffset: number;
}

/** A trace that keeps only warnings, and only the first few of each code. */
export class WarningList implements Trace {
  private readonly kinds = new Map<string, Kind>();

  field(): void {}
  open(): void {}
  close(): void {}

  warn(code: string, message: string, bitOffset: number): void {
    const kind = this.kinds.get(code) ?? { listed: [], unlisted: 0, lastOffset: -1 };
    this.kinds.set(code, kind);
    // A streaming decoder reads a header again when the rest of it arrives.
    if (bitOffset <= kind.lastOffset) return;
    kind.lastOffset = bitOffset;
    if (kind.listed.length === MAX_WARNINGS_PER_CODE) kind.unlisted++;
    else kind.listed.push({ severity: "warning", code, message, bitOffset });
  }

  /** In the order of the input. The last one of a code says how many more there were. */
  problems(): Problem[] {
    const problems = [...this.kinds.values()].flatMap(({ listed, unlisted }) =>
      listed.map((problem, index) =>
        unlisted > 0 && index === listed.length - 1
          ? { ...problem, message: `${problem.message} (and ${counted(unlisted, "more place")} after this one)` }
          : problem,
      ),
    );
    return problems.sort((left, right) => left.bitOffset - right.bitOffset);
  }
}
