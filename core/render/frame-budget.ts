/** Parts up to this many CSS pixels across may be left out. */
const LARGEST_DROPPED = 12;

/** Learns how small a part must be left out, while the camera moves, for a frame to keep within a budget. */
export class FrameBudget {
  /** In CSS pixels. */
  smallestPart = 0;

  /** @param finished Resolves when the GPU has drawn the frame that was begun at `startTime`. */
  async measure(budget: number, startTime: number, finished: Promise<void>): Promise<void> {
    await finished;
    const share = (performance.now() - startTime) / budget;
    if (share > 1) this.smallestPart = Math.min(LARGEST_DROPPED, Math.max(2, this.smallestPart * Math.min(2, share)));
    else if (share < 0.6) this.smallestPart = this.smallestPart > 2 ? this.smallestPart * 0.9 : 0;
  }
}
