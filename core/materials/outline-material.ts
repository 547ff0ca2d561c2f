import type { ComponentConfig } from "../component/component";
import { clamped, fraction, vec3 } from "../component/kinds";
import { property } from "../component/property";
import { component } from "../component/registry";
import type { Numbers } from "../math/types";
import type { StyleData } from "../store/types";
import { StyleMaterial } from "./material";

export interface OutlineMaterialConfig extends ComponentConfig {
  color?: Numbers;
  alpha?: number;
  width?: number;
}

/**
 * The look of the rim around a Mesh whose `outlined` is set.
 *
 * ```ts
 * mesh.outlineMaterial = new OutlineMaterial(scene, { color: [1, 0.6, 0], width: 3 });
 * ```
 */
@component("OutlineMaterial")
export class OutlineMaterial extends StyleMaterial<OutlineMaterialConfig> {
  @property(vec3, [1, 0.2, 0.2]) declare color: Numbers;
  @property(fraction, 1) declare alpha: number;
  /** In CSS pixels. */
  @property(clamped(0), 4) declare width: number;

  /** @internal */
  _describe(): StyleData {
    return { edges: { color: this.color, alpha: this.alpha, width: this.width } };
  }
}
