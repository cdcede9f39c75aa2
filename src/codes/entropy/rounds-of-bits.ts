import type { Workspace } from "../../machine/workspace.js";

/** Collects a backward stream of any length from a kernel that writes one round of it at a time. */
export class RoundsOfBits {
  /** Where the kernel goes on writing, in bits. */
  position: number;
  private readonly memory: Uint8Array;
  private readonly output: number;
  private readonly target: Uint8Array;
  private at: number;

  /** The kernel writes at its address `output`, and the stream goes to `target` from `at`. */
  constructor({ bytes }: Workspace<unknown>, output: number, target: Uint8Array, at: number) {
    this.position = 8 * output;
    this.memory = bytes;
    this.output = output;
    this.target = target;
    this.at = at;
    bytes[output] = 0;
  }

  /** Takes the whole bytes before `position`. The unfinished one starts the next round. */
  takeUpTo(position: number): void {
    const { memory, output } = this;
    const end = position >> 3;
    this.target.set(memory.subarray(output, end), this.at);
    this.at += end - output;
    memory[output] = memory[end];
    this.position = 8 * output + (position & 7);
  }

  /** Adds the closing bit, and returns where the stream ends in the target. */
  close(): number {
    this.target[this.at] = this.memory[this.output] | (1 << (this.position & 7));
    return this.at + 1;
  }
}
