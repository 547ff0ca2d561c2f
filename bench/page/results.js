/** What may not be traded for speed. */
const MOST_MOTION_DIFFERENCE = 0.03;
const LEAST_EFFECT = 0.5;

/** Engines light and anti-alias differently, so pictures of the same thing are not equal. */
export const LEAST_OVERLAP = 0.85;
const LEAST_CONTOURS = 0.6;

/** In the tower's metres. */
const MOST_PICK_GAP = 1;

/** The figures so far: a result for each scene, entrant and mode, and one with a null mode for the scene as a whole. */
export class Results {
  all = [];

  find(scene, entrant, mode) {
    return this.all.find((result) => result.scene === scene && result.entrant === entrant && result.mode === mode);
  }

  record(figures) {
    const known = this.find(figures.scene, figures.entrant, figures.mode);
    if (known) Object.assign(known, figures);
    else this.all.push(figures);
  }

  /** What is wrong with a result, as sentences. */
  faultsOf(result) {
    const { error, overlap, contours, comparedWith, motionDifference, effects = {}, partsShown, partsMissing } = result;
    const percent = (share) => `${(share * 100).toFixed(1)}%`;
    return [
      error,
      (overlap < LEAST_OVERLAP || contours < LEAST_CONTOURS) &&
        `its picture is empty or unlike that of ${comparedWith}: ` +
          `they share ${percent(overlap)} of their area and ${percent(contours)} of their contours`,
      motionDifference >= MOST_MOTION_DIFFERENCE &&
        `a moving frame differs from the resting one in ${percent(motionDifference)} of its pixels`,
      ...Object.entries(effects).map(([name, strength]) => {
        if (strength === null) return `turning off ${name} does not change the resting picture`;
        return strength < LEAST_EFFECT && `a moving frame has ${percent(strength)} of its ${name}`;
      }),
      partsShown === 0 && "no part could be told by its colour",
      partsMissing?.length > 0 &&
        `a moving frame lacks ${partsMissing.length} of ${partsShown} parts, the first at pixel ${partsMissing[0]}`,
      this.#hasPickedAmiss(result) && "its pick missed, or is far from that of the first entrant",
    ].filter(Boolean);
  }

  /** Only the tower is sure to be hit wherever the first pick falls. */
  #hasPickedAmiss({ scene, pickedPoint }) {
    if (scene !== "tower" || pickedPoint === undefined) return false;
    const first = this.all.find((other) => other.scene === scene && other.pickedPoint)?.pickedPoint;
    return !pickedPoint || Math.hypot(...pickedPoint.map((x, axis) => x - first[axis])) > MOST_PICK_GAP;
  }
}
