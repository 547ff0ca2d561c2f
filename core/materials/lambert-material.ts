import { vec3 } from "../component/kinds";
import { peek, property } from "../component/property";
import { component } from "../component/registry";
import type { Numbers } from "../math/types";
import type { SurfaceData } from "../store/types";
import { ShadedMaterial, type ShadedMaterialConfig } from "./shaded-material";

export interface LambertMaterialConfig extends ShadedMaterialConfig {
  ambient?: Numbers;
  color?: Numbers;
}

/**
 * A matt surface of one colour, with no textures: the cheapest to draw. It has no `alphaMode`, and blends whenever
 * `alpha` is below 1.
 *
 * ```ts
 * new LambertMaterial(scene, { color: [0.8, 0.3, 0.1], alpha: 0.5 });
 * ```
 */
@component("LambertMaterial")
export class LambertMaterial extends ShadedMaterial<LambertMaterialConfig> {
  /** How much of the ambient light it reflects. */
  @property(vec3, [0.2, 0.2, 0.2]) declare ambient: Numbers;
  @property(vec3, [1, 1, 1]) declare color: Numbers;

  /** @internal */
  _describe(): SurfaceData {
    const data = this._describeAs("lambert", peek(this, "color"));
    data.ambient = peek(this, "ambient");
    return data;
  }
}
