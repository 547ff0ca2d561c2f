import { Component, type ComponentConfig } from "../component/component";
import { clamped, number, vec3 } from "../component/kinds";
import { property } from "../component/property";
import { component } from "../component/registry";
import type { Numbers } from "../math/types";
import type { FresnelData } from "../store/types";

export interface FresnelConfig extends ComponentConfig {
  edgeColor?: Numbers;
  centerColor?: Numbers;
  edgeBias?: number;
  centerBias?: number;
  power?: number;
}

/**
 * Multiplies a property of a PhongMaterial by a colour that depends on how squarely the surface faces the eye.
 *
 * ```ts
 * material.emissiveFresnel = new Fresnel(scene, { edgeColor: [1, 1, 1], centerColor: [0, 0, 0] }); // a glowing rim
 * ```
 */
@component("Fresnel")
export class Fresnel extends Component<FresnelConfig> {
  /** Where the surface is seen edge on. */
  @property(vec3, [0, 0, 0]) declare edgeColor: Numbers;
  /** Where the surface faces the eye. */
  @property(vec3, [1, 1, 1]) declare centerColor: Numbers;
  /** The cosine of the viewing angle up to which the colour is `edgeColor`. */
  @property(number, 0) declare edgeBias: number;
  /** The cosine of the viewing angle from which the colour is `centerColor`. */
  @property(number, 1) declare centerBias: number;
  /** Bends the blend between the two: above 1, the edge's colour reaches further in. */
  @property(clamped(0), 1) declare power: number;

  /** @internal One object for life, since batches know it by identity. */
  declare _data: FresnelData;

  override init(cfg: FresnelConfig): void {
    super.init(cfg);
    this._changed();
  }

  /** @internal */
  override _changed(): void {
    const { edgeColor, centerColor, edgeBias, centerBias, power } = this;
    this._data = Object.assign(this._data ?? {}, { edgeColor, centerColor, edgeBias, centerBias, power });
    this._notifyDependents();
  }
}
