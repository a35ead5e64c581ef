/** Where the rows of a list lie, if all have one height but those that have been measured as taller. */
export class RowOffsets {
  private readonly tall: readonly (readonly [index: number, height: number])[];

  constructor(
    private readonly rowHeight: number,
    readonly measured: ReadonlyMap<number, number> = new Map(),
  ) {
    this.tall = [...measured].sort(([one], [other]) => one - other);
  }

  /** With the number of rows, gives the height of the list. */
  topOf(index: number): number {
    let top = index * this.rowHeight;
    for (const [row, height] of this.tall) if (row < index) top += height - this.rowHeight;
    return top;
  }

  indexAt(offset: number): number {
    let extra = 0;
    for (const [row, height] of this.tall) {
      const top = row * this.rowHeight + extra;
      if (offset < top) break;
      if (offset < top + height) return row;
      extra += height - this.rowHeight;
    }
    return Math.floor((offset - extra) / this.rowHeight);
  }

  /** Takes new measurements, and forgets rows far from them. Returns this object if no height has changed. */
  with(heights: ReadonlyMap<number, number>, keptRows: number): RowOffsets {
    const { rowHeight, measured } = this;
    if ([...heights].every(([row, height]) => height === (measured.get(row) ?? rowHeight))) return this;
    const [near = 0] = heights.keys();
    const kept = [...new Map([...measured, ...heights])].filter(
      ([row, height]) => height !== rowHeight && Math.abs(row - near) <= keptRows,
    );
    return new RowOffsets(rowHeight, new Map(kept));
  }
}
