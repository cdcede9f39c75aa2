/** A kernel's functions, and the memory that their addresses refer to. Its size never changes. */
export interface Workspace<Functions> {
  readonly run: Functions;
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly int32s: Int32Array<ArrayBuffer>;
}

/** A kernel's JavaScript form, as the build writes it. */
export type JavaScriptForm<Functions> = (buffer: ArrayBuffer) => Functions;

/** A kernel that exports `initialize` has it called once in each workspace, to make its constant tables. */
export function openWorkspace<Functions>(run: Functions, buffer: ArrayBuffer): Workspace<Functions> {
  (run as { initialize?(): void }).initialize?.();
  return { run, bytes: new Uint8Array(buffer), int32s: new Int32Array(buffer) };
}

/** Copies `source` from `start` to `end` to `address`, and returns how many bytes that is. */
export function copyIn(
  workspace: Workspace<unknown>,
  address: number,
  source: Uint8Array,
  start: number,
  end: number,
): number {
  workspace.bytes.set(end - start === source.length ? source : source.subarray(start, end), address);
  return end - start;
}
