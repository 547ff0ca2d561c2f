/** Parts up to this many CSS pixels across may be left out. */
const LARGEST_DROPPED = 12;

/** Learns how small a part must be left out, while the camera moves, for a frame to keep within a budget. */
export class FrameBudget {
  /** In CSS pixels. */
  smallestPart = 0;

  /** @param share The time that a frame took, over its budget. */
  note(share: number): void {
    if (share > 1) this.smallestPart = Math.min(LARGEST_DROPPED, Math.max(2, this.smallestPart * Math.min(2, share)));
    else if (share < 0.6) this.smallestPart = this.smallestPart > 2 ? this.smallestPart * 0.9 : 0;
  }
}
