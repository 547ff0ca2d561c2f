import { clamped, direction } from "../component/kinds";
import { property } from "../component/property";
import { component } from "../component/registry";
import type { Numbers } from "../math/types";
import type { LightData } from "../store/types";
import { type PointLightConfig, PositionalLight } from "./positional-light";

export interface SpotLightConfig extends PointLightConfig {
  dir?: Numbers;
  innerAngle?: number;
  outerAngle?: number;
}

/**
 * A cone of light from a point.
 *
 * ```ts
 * new SpotLight(scene, { pos: [0, 5, 0], dir: [0, -1, 0], space: "world", innerAngle: 15, outerAngle: 20 });
 * ```
 */
@component("SpotLight")
export class SpotLight extends PositionalLight<SpotLightConfig> {
  /** The way that it shines, in its `space`. Any length will do. */
  @property(direction, [0, -1, 0]) declare dir: Numbers;
  /** Degrees from its axis to where it starts to fade. It counts as `outerAngle` when it is larger. */
  @property(clamped(0, 90), 30) declare innerAngle: number;
  /** Degrees from its axis to where it ends. */
  @property(clamped(0, 90), 45) declare outerAngle: number;

  /** @internal */
  _describe(): Omit<LightData, "color"> {
    const { innerAngle, outerAngle } = this;
    const cone = [Math.min(innerAngle, outerAngle), outerAngle].map((degrees) => (degrees * Math.PI) / 180);
    return { ...this._describeAs("spot"), direction: this.dir.slice(), cone };
  }
}
