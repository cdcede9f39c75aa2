import { joinBytes } from "../../bitio/chunks.js";
import { DecodeError } from "../../bitio/errors.js";
import type { Format, Problem, Verdict } from "../report.js";
import type { DecodingOptions, PullDecoder } from "../walker.js";
import { WALKERS } from "../walkers.js";
import { WarningList } from "../warnings.js";
import { detectFormat, evidentFormat, HEAD_LENGTH, likelierFormat } from "./detect.js";

/**
 * Decodes a stream in any of the formats, detecting which, and keeps its problems where a decoder would throw.
 * After each `push` and after `end`, `pull` until there is nothing more, or `drain`.
 */
export class AnyDecoder {
  private readonly warnings = new WarningList();
  private decoder: PullDecoder | undefined;
  private error: DecodeError | undefined;
  /** The input's first bytes, up to `HEAD_LENGTH`. */
  private head: Uint8Array = new Uint8Array(0);

  constructor(
    private chosen: Format | undefined,
    private readonly options: DecodingOptions,
  ) {}

  /** As given, or once it is detected. */
  get format(): Format | undefined {
    return this.chosen;
  }

  /** Whether the input was refused, so that more of it would change nothing. */
  get failed(): boolean {
    return this.error !== undefined;
  }

  push(chunk: Uint8Array): void {
    const earlier = this.head;
    if (earlier.length < HEAD_LENGTH) this.head = joinBytes([earlier, chunk.subarray(0, HEAD_LENGTH - earlier.length)]);
    this.guard(() => {
      if (this.decoder) this.decoder.push(chunk);
      else if (this.chosen || this.head.length === HEAD_LENGTH || evidentFormat(this.head)) {
        this.start(earlier).push(chunk);
      }
    });
  }

  end(): void {
    this.guard(() => (this.decoder ?? this.start(this.head)).end());
  }

  pull(): Uint8Array | undefined {
    return this.guard(() => this.decoder?.pull());
  }

  /** Decodes what it can, and drops the output. */
  drain(): void {
    if (this.decoder?.drain) this.guard(() => this.decoder?.drain?.());
    else while (this.pull());
  }

  verdict(): Verdict {
    const problems = this.warnings.problems();
    if (this.error) problems.unshift(this.describe(this.error));
    return { format: this.chosen ?? "unknown", ok: !this.error, problems };
  }

  private start(heldBack: Uint8Array): PullDecoder {
    this.chosen ??= detectFormat(this.head, this.options);
    this.decoder = WALKERS[this.chosen].decoder(this.options, this.warnings);
    if (heldBack.length > 0) this.decoder.push(heldBack);
    return this.decoder;
  }

  private guard<T>(step: () => T): T | undefined {
    if (this.error) return undefined;
    try {
      return step();
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      this.error = error;
      return undefined;
    }
  }

  private describe({ code, message, bitOffset }: DecodeError): Problem {
    const likelier = this.chosen && likelierFormat(this.head, this.chosen);
    const hint = likelier ? `; the input looks like ${likelier}` : "";
    return { severity: "error", code, message: message + hint, bitOffset };
  }
}
