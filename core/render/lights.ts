import { transformPoint3, transformVec3 } from "../math/matrix";
import { normalizeVec3 } from "../math/vector";
import { MAX_LIGHTS } from "../store/layout";
import type { LightData } from "../store/types";
import type { View } from "./view";

const DOWN = [0, -1, 0];
const ORIGIN = [0, 0, 0];

/** A light that has a direction or a place, in the world. */
export interface WorldLight {
  data: LightData;
  /** The way that it shines. */
  direction: Float64Array;
  position: Float64Array;
}

/** The lights that shine on a frame, directional ones first. */
export function worldLights(all: Iterable<LightData>, view: View): WorldLight[] {
  return [...all]
    .filter((data) => data.kind !== "ambient")
    .slice(0, MAX_LIGHTS)
    .map((data) => placeLight(data, view))
    .sort((a, b) => Number(isDirectional(b)) - Number(isDirectional(a)));
}

/** Takes a light's direction and place from its data, which may be measured from the view. */
function placeLight(data: LightData, { worldFromView }: View): WorldLight {
  const direction = Float64Array.from(data.direction ?? DOWN);
  const position = Float64Array.from(data.position ?? ORIGIN);
  if (data.space !== "world") {
    transformVec3(worldFromView, direction, direction);
    transformPoint3(worldFromView, position, position);
  }
  normalizeVec3(direction);
  return { data, direction, position };
}

export function isDirectional(light: WorldLight): boolean {
  return light.data.kind === "directional";
}
