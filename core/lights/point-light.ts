import { component } from "../component/registry";
import type { LightData } from "../store/types";
import { type PointLightConfig, PositionalLight } from "./positional-light";

export type { PointLightConfig };

/**
 * Light that spreads every way from a point, like a bulb's.
 *
 * ```ts
 * new PointLight(scene, { pos: [0, 3, 0], space: "world", quadraticAttenuation: 1, intensity: 9 });
 * ```
 */
@component("PointLight")
export class PointLight extends PositionalLight<PointLightConfig> {
  /** @internal */
  _describe(): Omit<LightData, "color"> {
    return this._describeAs("point");
  }
}
