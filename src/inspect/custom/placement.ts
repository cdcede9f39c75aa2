/** Bits of the input. */
export interface Extent {
  start: number;
  end: number;
}

/** A part of a stream that lies in one place. It starts at the stream's bit `from`. */
interface Piece extends Extent {
  from: number;
}

/** Where a reader's bytes lie in the input. Those that it gets in chunks may lie apart, as GIF's sub-blocks do. */
export class Placement {
  private readonly pieces: Piece[];
  private bitLength: number;
  /** The piece last looked at. A reader moves little, so searches start there. */
  private index = 0;

  constructor(extent: Extent) {
    this.pieces = [{ ...extent, from: 0 }];
    this.bitLength = extent.end - extent.start;
  }

  /** The stream goes on for `bitLength` bits. They lie at `extent`, or without one outside the input. */
  append(bitLength: number, extent: Extent | undefined): void {
    const last = this.pieces[this.pieces.length - 1];
    const adjoins = extent?.start === last.end && last.from + last.end - last.start === this.bitLength;
    if (adjoins) last.end = extent.end;
    else if (extent && bitLength > 0) this.pieces.push({ ...extent, from: this.bitLength });
    this.bitLength += bitLength;
  }

  /** Where the stream would start if all of it lay as its bit `offset` does, and where that bit's piece ends. */
  extentAround(offset: number): Extent {
    const { start, end, from } = this.pieceAt(offset);
    return { start: start - from, end };
  }

  /** Where the stream's bits from `first` to `last` lie: in one extent at least, which may be empty. */
  extentsOf(first: number, last: number): Extent[] {
    this.pieceAt(first);
    const extents: Extent[] = [];
    for (let index = this.index; extents.length === 0 || this.pieces[index]?.from < last; index++) {
      const { start, end, from } = this.pieces[index];
      const inInput = (offset: number): number => Math.min(start + Math.max(0, offset - from), end);
      extents.push({ start: inInput(first), end: inInput(last) });
    }
    return extents;
  }

  private pieceAt(offset: number): Piece {
    const { pieces } = this;
    while (this.index > 0 && pieces[this.index].from > offset) this.index--;
    while (pieces[this.index + 1]?.from <= offset) this.index++;
    return pieces[this.index];
  }
}
