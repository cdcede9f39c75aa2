import { compile, instantiate, triesWebAssembly } from "./webassembly.js";
import { type JavaScriptForm, openWorkspace, type Workspace } from "./workspace.js";

/** Both forms of a kernel, and the one workspace that all its callers share. The build makes one for each kernel. */
export class Kernel<Functions> {
  /** The kernel's `WORKSPACE_SIZE`. */
  readonly sharedSize: number;
  /** Whose state the shared workspace holds. */
  tenant: { moveOut(): void } | undefined;
  readonly #javaScript: JavaScriptForm<Functions>;
  readonly #hex: string;
  #module: WebAssembly.Module | undefined;
  #preferred: Workspace<Functions> | undefined;
  #plain: Workspace<Functions> | undefined;

  /** `hex` is empty in a build without WebAssembly. */
  constructor(sharedSize: number, javaScript: JavaScriptForm<Functions>, hex: string) {
    this.sharedSize = sharedSize;
    this.#javaScript = javaScript;
    this.#hex = hex;
  }

  /**
   * The shared workspace. It holds whatever the last caller left, which must not be read, and it is the caller's only
   * until code that it does not control runs: a callback, a getter, a `yield`.
   */
  borrow(): Workspace<Functions> {
    this.tenant?.moveOut();
    return this.shared();
  }

  /** The shared workspace, tenant and all. It is made on first use. */
  shared(): Workspace<Functions> {
    if (!triesWebAssembly()) return this.#sharedPlain();
    this.#preferred ??= this.inWebAssembly(this.sharedSize) ?? this.#sharedPlain();
    return this.#preferred;
  }

  /** A new workspace, if WebAssembly is to be had. */
  inWebAssembly(size: number): Workspace<Functions> | undefined {
    if (!this.#hex || !triesWebAssembly()) return undefined;
    this.#module ??= compile(this.#hex);
    return this.#module && instantiate(this.#module, size);
  }

  /** The JavaScript form, on `buffer`. V8 compiles the first of these with its memory as a constant. */
  inJavaScript(buffer: ArrayBuffer): Workspace<Functions> {
    return openWorkspace(this.#javaScript(buffer), buffer);
  }

  #sharedPlain(): Workspace<Functions> {
    this.#plain ??= this.inJavaScript(new ArrayBuffer(this.sharedSize));
    return this.#plain;
  }
}
