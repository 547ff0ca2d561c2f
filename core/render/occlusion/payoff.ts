/** Culling pays when it spares this share of the triangles in view, and one for every so many pixels of the pyramid. */
const WORTHWHILE_SHARE = 0.15;
const PIXELS_PER_TRIANGLE = 24;

/** Where it does not pay, it is tried again after this many changed frames, doubling each time. */
const FIRST_PAUSE = 16;
const LONGEST_PAUSE = 128;

export function paysOff(inView: number, spared: number, pixels: number): boolean {
  return spared > inView * WORTHWHILE_SHARE && spared > pixels / PIXELS_PER_TRIANGLE;
}

/** Pauses culling where it does not pay. */
export class Payoff {
  private pause = FIRST_PAUSE;
  private framesToWait = 0;

  get isPaused(): boolean {
    return this.framesToWait > 0;
  }

  /** Whether it did not pay when it was last tried. */
  get isInDoubt(): boolean {
    return this.pause > FIRST_PAUSE;
  }

  /** Takes a frame's counts of triangles, and returns whether it paid. */
  judge(inView: number, spared: number, pixels: number): boolean {
    const pays = paysOff(inView, spared, pixels);
    if (pays) {
      this.pause = FIRST_PAUSE;
    } else if (!this.isPaused) {
      this.framesToWait = this.pause;
      this.pause = Math.min(LONGEST_PAUSE, this.pause * 2);
    }
    return pays;
  }

  countFrame(): void {
    if (this.isPaused) this.framesToWait--;
  }

  reset(): void {
    this.framesToWait = 0;
    this.pause = FIRST_PAUSE;
  }
}
