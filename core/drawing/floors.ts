/**
 * Where the floors of one model's storeys are. An Elevation is measured from the building's own zero, which may be
 * anywhere, and exporters leave it at 0 or out of date. A placement is no surer. So what stands in a storey decides.
 */
import type { SceneObject } from "../objects/scene-object";

/** In metres. Heights this close are one level: a floor's finish and the slab below it are. */
const SAME_LEVEL = 0.35;

/** In metres. Elements whose feet are this close stand on one surface. */
const SAME_SURFACE = 0.005;

/** In metres. How far below and above their floor the pipes and beams of a storey are found. */
const CONTENTS = [-2, 7];

export interface StoreyFacts {
  object: SceneObject;
  /** Its Elevation, in metres, if it has one. */
  stated: number | null;
  /** The heights at which its rooms, walls and doors stand, or else the tops of its slabs. */
  feet: number[];
  /** Where it has none of those, the lowest points of some of what it does have, in rising order. */
  contents: number[];
}

/** The value that has the most others near it; of equals, the lowest. */
function modeOf(values: number[], reach: number): number | null {
  const sorted = values.toSorted((a, b) => a - b);
  let [best, most] = [0, 0];
  for (let first = 0, end = 0; first < sorted.length; first++) {
    while (end < sorted.length && sorted[end] <= sorted[first] + reach) end++;
    if (end - first > most) [best, most] = [first, end - first];
  }
  return most > 0 ? sorted[best + ((most - 1) >> 1)] : null;
}

/**
 * @param zero The world's Y at the model's own zero.
 * @returns A Y in the world for each storey, or null for one that says nothing and holds nothing.
 */
export function floorsOf(storeys: StoreyFacts[], zero: number): (number | null)[] {
  const standing = storeys.map(({ feet }) => modeOf(feet, SAME_SURFACE));
  const fits = ({ stated, feet, contents }: StoreyFacts, datum: number): boolean => {
    if (stated === null) return false;
    const floor = datum + stated;
    // A third will do: a storey may also hold a lower annex, or walls that start on its foundations.
    if (feet.length > 0) return feet.filter((foot) => Math.abs(foot - floor) <= SAME_LEVEL).length * 3 >= feet.length;
    const above = contents[contents.length >> 1] - floor;
    return contents.length === 0 || (above >= CONTENTS[0] && above <= CONTENTS[1]);
  };
  const seen = storeys.map(({ contents }, i) => standing[i] ?? contents.at(0) ?? null);
  const datums = storeys.flatMap(({ stated }, i) => (stated === null || seen[i] === null ? [] : seen[i] - stated));
  const support = (datum: number): number => storeys.filter((storey) => fits(storey, datum)).length;
  const datum = datums.reduce((best, each) => (support(each) > support(best) ? each : best), zero);
  return storeys.map((storey, i) => (fits(storey, datum) ? datum + (storey.stated as number) : seen[i]));
}
