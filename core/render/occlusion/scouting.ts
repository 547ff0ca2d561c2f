/** A frame that shows a change waits for a scout only on a GPU that takes longer than this to report. */
const SLOW_MILLISECONDS = 40;

/** Decides whether a picture is worth putting off for a scout: a frame that only finds out what is hidden. */
export class Scouting {
  /** Whether one has gone out since the last picture. A picture never waits for two. */
  isOut = false;
  private sparesMost: boolean | undefined;
  private isSlow = true;
  private wasInVain = false;

  /** @param isHeavy Whether the scene is very large. */
  isWorthwhile(isHeavy: boolean, isAtRest: boolean): boolean {
    return !this.isOut && (this.sparesMost ?? isHeavy) && (isAtRest || (isHeavy && this.isSlow && !this.wasInVain));
  }

  /** Call for every report: the share of the triangles in view that it spares, and how long it took to come. */
  noteReport(sparedShare: number, milliseconds: number): void {
    this.sparesMost = sparedShare > 0.5;
    this.isSlow = milliseconds > SLOW_MILLISECONDS;
  }

  /** @param isThinned Whether a report served it. None does when parts have moved since. */
  notePicture(isThinned: boolean): void {
    if (this.isOut) this.wasInVain = !isThinned;
    this.isOut = false;
  }
}
