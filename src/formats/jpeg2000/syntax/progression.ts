// The order of a tile's packets (ITU-T T.800 B.12). The standard's loops run over every point of the reference grid.
// Here each resolution knows its own next packet and a heap merges them, so no step is taken without a packet.

import type { Resolution } from "./geometry.js";
import type { Area, Progression } from "./structure.js";

/** By their number in table A.16. */
export const PROGRESSIONS: readonly Progression[] = ["LRCP", "RLCP", "RPCL", "PCRL", "CPRL"];

/** A range of packets and their order: an entry of a POC marker segment. The ends are excluded. */
export interface Volume {
  resolutionStart: number;
  componentStart: number;
  layerEnd: number;
  resolutionEnd: number;
  componentEnd: number;
  progression: Progression;
}

/** All of a tile's packets. */
export function wholeVolume(progression: Progression): Volume {
  return {
    resolutionStart: 0,
    componentStart: 0,
    layerEnd: 0xffff,
    resolutionEnd: 33,
    componentEnd: 16384,
    progression,
  };
}

/** A resolution, and which of its packets is the next. */
export class Cursor {
  layer = 0;
  precinct = 0;
  /** The layers before this one came in earlier volumes. */
  firstLayer = 0;
  /** The point of the reference grid at which the standard's loops meet the precinct. */
  x = 0;
  y = 0;

  /** `index` is the resolution's place in the list that the `PacketOrder` was given. */
  constructor(
    readonly resolution: Resolution,
    readonly index: number,
  ) {}
}

type Comparison = (a: Cursor, b: Cursor) => number;

const byLayer: Comparison = (a, b) => a.layer - b.layer;
const byResolution: Comparison = (a, b) => a.resolution.number - b.resolution.number;
const byComponent: Comparison = (a, b) => a.resolution.component - b.resolution.component;
const byPosition: Comparison = (a, b) => a.y - b.y || a.x - b.x;

/** Each leaves out its innermost loop, which runs within one resolution. */
const COMPARISONS: Readonly<Record<Progression, Comparison>> = {
  LRCP: (a, b) => byLayer(a, b) || byResolution(a, b) || byComponent(a, b),
  RLCP: (a, b) => byResolution(a, b) || byLayer(a, b) || byComponent(a, b),
  RPCL: (a, b) => byResolution(a, b) || byPosition(a, b) || byComponent(a, b),
  PCRL: (a, b) => byPosition(a, b) || byComponent(a, b) || byResolution(a, b),
  CPRL: (a, b) => byComponent(a, b) || byPosition(a, b) || byResolution(a, b),
};

export class PacketOrder {
  private readonly cursors: Cursor[];
  private heap: Cursor[] = [];
  private compare = COMPARISONS.LRCP;
  private layersAreInnermost = false;
  private layerEnd = 0;

  constructor(
    private readonly tile: Area,
    resolutions: readonly Resolution[],
    private readonly layers: number,
  ) {
    this.cursors = resolutions.map((resolution, index) => new Cursor(resolution, index));
  }

  /** The next packet, or `undefined` at the end of a volume. */
  get current(): Cursor | undefined {
    return this.heap.length > 0 ? this.heap[0] : undefined;
  }

  /** Starts on the packets of `volume` that no earlier one had. */
  begin(volume: Volume): void {
    this.layerEnd = Math.min(volume.layerEnd, this.layers);
    this.layersAreInnermost = volume.progression.endsWith("L");
    this.compare = COMPARISONS[volume.progression];
    this.heap = this.cursors.filter(
      ({ firstLayer, resolution: { number, component } }) =>
        firstLayer < this.layerEnd &&
        number >= volume.resolutionStart &&
        number < volume.resolutionEnd &&
        component >= volume.componentStart &&
        component < volume.componentEnd,
    );
    for (const cursor of this.heap) this.moveTo(cursor, cursor.firstLayer, 0);
    this.heap.sort(this.compare);
  }

  /** Passes over `current`. */
  advance(): void {
    const cursor = this.heap[0];
    const hasLayer = cursor.layer + 1 < this.layerEnd;
    const hasPrecinct = cursor.precinct + 1 < cursor.resolution.precinctCount;
    if (this.layersAreInnermost && hasLayer) {
      cursor.layer++;
    } else if (hasPrecinct) {
      this.moveTo(cursor, this.layersAreInnermost ? cursor.firstLayer : cursor.layer, cursor.precinct + 1);
      this.sink(cursor);
    } else if (hasLayer) {
      this.moveTo(cursor, cursor.layer + 1, 0);
      this.sink(cursor);
    } else {
      cursor.firstLayer = this.layerEnd;
      const last = this.heap.pop();
      if (last && last !== cursor) this.sink(last);
    }
  }

  private moveTo(cursor: Cursor, layer: number, precinct: number): void {
    cursor.layer = layer;
    cursor.precinct = precinct;
    if (!this.layersAreInnermost) return;
    cursor.x = Math.max(this.tile.x0, cursor.resolution.referenceX(precinct));
    cursor.y = Math.max(this.tile.y0, cursor.resolution.referenceY(precinct));
  }

  /** Puts `cursor` at the top of the heap, and lets it sink to its place. */
  private sink(cursor: Cursor): void {
    const { heap, compare } = this;
    let at = 0;
    for (let child = 1; child < heap.length; child = at * 2 + 1) {
      if (child + 1 < heap.length && compare(heap[child + 1], heap[child]) < 0) child++;
      if (compare(cursor, heap[child]) < 0) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = cursor;
  }
}
