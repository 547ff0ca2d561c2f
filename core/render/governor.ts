/**
 * How a frame in motion is drawn: as it would be at rest, as a draft, or as a draft with occlusion culling. In the
 * last gear, pictures at rest are culled too.
 */
export type Gear = "full" | "draft" | "culled";

/** What a frame in motion came to. */
export interface Measurement {
  gear: Gear;
  /** On the GPU. */
  milliseconds: number;
  /** The triangles that it drew, over those that it would have drawn in the gear below. */
  share: number;
}

/** Until frames have been timed, scenes of this many triangles are taken to need a draft, and culling. */
const DRAFT_TRIANGLES = 5_000;
const CULLED_TRIANGLES = 20_000;

/** The quickest of this many frames counts, since one alone may have met a compiler or another program. */
const FRAMES_PER_ROUND = 3;

/** A draft's shading is taken to be this many times as quick, and culling that draws more than the share to be in doubt. */
const DRAFT_SPEED_UP = 2;
const DOUBTFUL_SHARE = 0.5;

/** After a gear has been tried in vain, it is left alone for this many rounds of frames, doubling each time. */
const FIRST_WAIT = 16;
const LONGEST_WAIT = 256;

/** Chooses the lowest gear that keeps up with the display, or else the quickest, by timing frames on this very device. */
export class Governor {
  private gear: Gear = "full";
  private triangles = 0;
  private times: number[] = [];
  /** While a gear is on trial: the one before it, and how long that took. */
  private incumbent: { gear: Gear; milliseconds: number } | null = null;
  private wait = 0;
  private nextWait = FIRST_WAIT;

  /** It starts afresh when the scene has become much larger or smaller. */
  gearFor(triangles: number): Gear {
    if (triangles > this.triangles * 2 || triangles < this.triangles / 2) {
      this.triangles = triangles;
      this.shift(triangles >= CULLED_TRIANGLES ? "culled" : triangles >= DRAFT_TRIANGLES ? "draft" : "full");
      this.wait = 0;
      this.nextWait = FIRST_WAIT;
    }
    return this.gear;
  }

  /** @param budget The milliseconds between two of the display's frames. */
  note({ gear, milliseconds, share }: Measurement, budget: number): void {
    if (gear !== this.gear || this.times.push(milliseconds) < FRAMES_PER_ROUND) return;
    const time = Math.min(...this.times.splice(0));
    const { incumbent } = this;
    if (incumbent) {
      this.shift(time > budget && time > incumbent.milliseconds ? incumbent.gear : gear);
      this.wait = this.nextWait;
      this.nextWait = Math.min(LONGEST_WAIT, this.nextWait * 2);
    } else if (gear === "full" && time > budget) {
      this.shift("draft");
    } else if (this.wait > 0) {
      this.wait--;
    } else {
      const challenger = this.challengerOf(time / budget, share);
      if (challenger) this.shift(challenger, { gear, milliseconds: time });
    }
  }

  /** @param load A frame's time over its budget. */
  private challengerOf(load: number, share: number): Gear | null {
    if (this.gear === "culled") return share > DOUBTFUL_SHARE || load < share ? "draft" : null;
    if (this.gear === "full") return null;
    if (load > 1) return this.triangles >= DRAFT_TRIANGLES ? "culled" : null;
    return load * DRAFT_SPEED_UP < share ? "full" : null;
  }

  private shift(gear: Gear, incumbent: Governor["incumbent"] = null): void {
    this.gear = gear;
    this.incumbent = incumbent;
    this.times = [];
  }
}
