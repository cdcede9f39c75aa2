import type { Kernel } from "./kernel.js";
import type { Workspace } from "./workspace.js";

/** Moving a byte of state in and out again costs about this many times less than WebAssembly saves on a byte of work. */
const BYTES_MOVED_PER_BYTE_OF_WORK = 8;

/**
 * State that a kernel keeps from call to call, such as a stream's window and tables. Engines allow only so many
 * WebAssembly memories, so tenants take turns in the kernel's shared workspace. One that is displaced is copied to a
 * plain buffer, and does small jobs there in JavaScript. One that outgrows the shared workspace gets its own.
 */
export class Tenant<Functions> {
  private readonly kernel: Kernel<Functions>;
  private readonly stateStart: number;
  private stateEnd: number;
  /** The workspace that holds the state, unless only `home` does. */
  private current: Workspace<Functions> | undefined;
  private home: Uint8Array<ArrayBuffer> | undefined;

  /** The state starts at the address `stateStart`. What lies below is constant tables and scratch, and is not kept. */
  constructor(kernel: Kernel<Functions>, stateStart: number) {
    this.kernel = kernel;
    this.stateStart = this.stateEnd = stateStart;
  }

  /**
   * A workspace of at least `size` bytes with the state in it, for a job of about `work` bytes. From now on the state
   * reaches to `size`; what that adds holds anything. It is the caller's for as long as one from `Kernel.borrow` is.
   * Throws a `RangeError` if there is no memory.
   */
  enter(size: number, work: number): Workspace<Functions> {
    const { kernel } = this;
    const isShared = kernel.tenant === this;
    const isWorthMoving = work * BYTES_MOVED_PER_BYTE_OF_WORK >= this.stateEnd - this.stateStart;
    if (size <= kernel.sharedSize && (isShared || isWorthMoving)) {
      if (!isShared) kernel.tenant?.moveOut();
      this.moveTo(kernel.shared());
      kernel.tenant = this;
    } else {
      this.moveTo(this.ownWorkspace(size));
      if (isShared) kernel.tenant = undefined;
    }
    this.stateEnd = size;
    return this.current as Workspace<Functions>;
  }

  /** The state ends at `end`, which is within the last `enter`. What lies above is scratch until the next. */
  keep(end: number): void {
    this.stateEnd = end;
  }

  /** The memory that holds the state, wherever that is just now. */
  get bytes(): Uint8Array<ArrayBuffer> {
    return this.current?.bytes ?? this.home ?? new Uint8Array(0);
  }

  /** Gives up the state and its memory. The tenant may enter again, as if it were new. */
  leave(): void {
    if (this.kernel.tenant === this) this.kernel.tenant = undefined;
    this.current = this.home = undefined;
    this.stateEnd = this.stateStart;
  }

  /** Makes way in the shared workspace. */
  moveOut(): void {
    if (!this.home || this.home.length < this.stateEnd) this.home = new Uint8Array(roundUp(this.stateEnd));
    this.copyStateTo(this.home);
    this.current = this.kernel.tenant = undefined;
  }

  private ownWorkspace(size: number): Workspace<Functions> {
    const { kernel, current, home } = this;
    if (current && kernel.tenant !== this && size <= current.bytes.length) return current;
    if (home && !current && size <= home.length) return kernel.inJavaScript(home.buffer);
    // Half as much again keeps the copying linear while the state grows.
    const capacity = roundUp(Math.max(size, 1.5 * this.stateEnd));
    const large = size > kernel.sharedSize ? kernel.inWebAssembly(capacity) : undefined;
    const workspace = large ?? kernel.inJavaScript(new ArrayBuffer(capacity));
    this.moveTo(workspace);
    this.home = undefined;
    return workspace;
  }

  private moveTo(workspace: Workspace<Functions>): void {
    if (workspace === this.current) return;
    if (this.stateEnd > this.stateStart && workspace.bytes.buffer !== this.bytes.buffer)
      this.copyStateTo(workspace.bytes);
    this.current = workspace;
  }

  private copyStateTo(target: Uint8Array): void {
    target.set(this.bytes.subarray(this.stateStart, Math.min(this.stateEnd, target.length)), this.stateStart);
  }
}

function roundUp(size: number): number {
  return Math.ceil(size / 16) * 16;
}
