/** Cuts a set of boxes into runs of neighbours, by splitting it again and again across its longest side. */
export class Partition {
  /**
   * @param items Indices into `centers`, which are reordered.
   * @param centers Three coordinates for each item.
   */
  constructor(
    readonly items: Uint32Array,
    private readonly centers: Float32Array,
  ) {}

  /**
   * Splits `start..end` until `piecesIn` says that a run needs no more than one piece, and visits the runs in order.
   * Splitting in proportion to the pieces needed leaves every run nearly full.
   */
  split(
    start: number,
    end: number,
    piecesIn: (start: number, end: number) => number,
    visit: (start: number, end: number) => void,
  ): void {
    if (start === end) return;
    const pieces = Math.min(end - start, Math.ceil(piecesIn(start, end)));
    if (pieces <= 1) return visit(start, end);
    const middle = start + Math.round(((end - start) * (pieces >> 1)) / pieces);
    this.divide(start, middle, end);
    this.split(start, middle, piecesIn, visit);
    this.split(middle, end, piecesIn, visit);
  }

  /** Reorders a run so that no item before `middle` lies beyond one after it (Hoare's selection). */
  divide(start: number, middle: number, end: number): void {
    const { items, centers } = this;
    const axis = this.longestAxis(start, end);
    let low = start;
    let high = end - 1;
    while (low < high) {
      const pivot = centers[items[middle] * 3 + axis];
      let i = low;
      let j = high;
      while (i <= j) {
        while (centers[items[i] * 3 + axis] < pivot) i++;
        while (centers[items[j] * 3 + axis] > pivot) j--;
        if (i <= j) {
          const item = items[i];
          items[i++] = items[j];
          items[j--] = item;
        }
      }
      if (j < middle) low = i;
      if (i > middle) high = j;
    }
  }

  private longestAxis(start: number, end: number): number {
    const { items, centers } = this;
    // A sample tells well enough. Its step is odd, so that it does not fall in with the rows of a grid.
    const step = ((end - start) >> 7) | 1;
    let longest = 0;
    let longestSide = -1;
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = start; i < end; i += step) {
        const center = centers[items[i] * 3 + axis];
        if (center < low) low = center;
        if (center > high) high = center;
      }
      if (high - low > longestSide) {
        longest = axis;
        longestSide = high - low;
      }
    }
    return longest;
  }
}
