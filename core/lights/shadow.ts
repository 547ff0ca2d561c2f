import { Component, type ComponentConfig } from "../component/component";
import { type Kind, expected, fraction, vec2 } from "../component/kinds";
import { property } from "../component/property";
import { component } from "../component/registry";
import type { Numbers } from "../math/types";

export interface ShadowConfig extends ComponentConfig {
  resolution?: Numbers | number;
  intensity?: number;
}

const mapSize: Kind<Float64Array> = (value, shadow) => {
  const size = vec2(typeof value === "number" ? [value, value] : value, shadow);
  return size.every((side) => side >= 1) ? size : expected("at least 1 texel each way", value);
};

/**
 * The quality and darkness of a light's shadows. Several lights can share one.
 *
 * ```ts
 * light.shadow = new Shadow(scene, { resolution: [2048, 2048], intensity: 0.7 });
 * ```
 */
@component("Shadow")
export class Shadow extends Component<ShadowConfig> {
  /** The size of the shadow map in texels. Maps are square, so the larger of the two counts. */
  @property(mapSize, [1000, 1000]) declare resolution: Numbers;
  /** How much of the light a shadow takes away. */
  @property(fraction, 1) declare intensity: number;

  /** @internal */
  override _changed(): void {
    this._notifyDependents();
  }
}
