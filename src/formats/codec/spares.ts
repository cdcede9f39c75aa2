/**
 * Keeps an encoder's tables for the next stream, until the garbage collector wants them. Making them takes far longer
 * than compressing a short input.
 */
export class Spares<T extends object> {
  private readonly slots = new Map<number, { readonly item: WeakRef<T>; isFree: boolean }>();

  /** The spare of this kind, if there is one. It is the caller's alone until it is given back. */
  borrow(kind: number): T | undefined {
    const slot = this.slots.get(kind);
    if (!slot?.isFree) return undefined;
    slot.isFree = false;
    return slot.item.deref();
  }

  giveBack(kind: number, item: T): void {
    const slot = this.slots.get(kind);
    const kept = slot?.item.deref();
    // A weak reference holds its target until the job ends, so replacing live ones would pile them up in a long loop.
    if (slot === undefined || kept === undefined) this.slots.set(kind, { item: new WeakRef(item), isFree: true });
    else if (kept === item) slot.isFree = true;
  }
}
