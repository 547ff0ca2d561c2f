import { transformPoint3, transformVec3 } from "../math/matrix";
import { normalizeVec3 } from "../math/vector";
import { MAX_LIGHTS } from "../store/layout";
import type { LightData } from "../store/types";
import type { View } from "./view";

/** A light that has a direction or a place, in the world. */
export interface WorldLight {
  data: LightData;
  /** The way that it shines. */
  direction: Float64Array;
  position: Float64Array;
}

/** The lights that shine on a frame, directional ones first. */
export function worldLights(all: Iterable<LightData>, { worldFromView }: View): WorldLight[] {
  const lights: WorldLight[] = [];
  for (const data of all) {
    if (data.kind === "ambient") continue;
    const direction = Float64Array.from(data.direction ?? [0, -1, 0]);
    const position = Float64Array.from(data.position ?? [0, 0, 0]);
    if (data.space !== "world") {
      transformVec3(worldFromView, direction, direction);
      transformPoint3(worldFromView, position, position);
    }
    lights.push({ data, direction: normalizeVec3(direction), position });
  }
  return lights.slice(0, MAX_LIGHTS).sort((a, b) => Number(isDirectional(b)) - Number(isDirectional(a)));
}

export function isDirectional(light: WorldLight): boolean {
  return light.data.kind === "directional";
}
