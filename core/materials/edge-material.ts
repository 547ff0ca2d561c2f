import { fraction, positive, vec3 } from "../component/kinds";
import { property } from "../component/property";
import { component } from "../component/registry";
import type { Numbers } from "../math/types";
import type { StyleData } from "../store/types";
import { PresetMaterial, type PresetMaterialConfig, type Presets } from "./preset-material";

export interface EdgeMaterialConfig extends PresetMaterialConfig {
  edgeColor?: Numbers;
  edgeAlpha?: number;
  edgeWidth?: number;
}

function hairline(grey: number): EdgeMaterialConfig {
  return { edgeColor: [grey, grey, grey], edgeAlpha: 1, edgeWidth: 1 };
}

/**
 * The look of the creases of a Mesh whose `edges` is set.
 *
 * ```ts
 * mesh.edgeMaterial = new EdgeMaterial(scene, { preset: "defaultDarkBG", edgeWidth: 2 });
 * ```
 */
@component("EdgeMaterial")
export class EdgeMaterial extends PresetMaterial<EdgeMaterialConfig> {
  static presets: Presets<EdgeMaterialConfig> = {
    default: hairline(0),
    defaultWhiteBG: hairline(0.2),
    defaultLightBG: hairline(0.2),
    defaultDarkBG: hairline(0.5),
  };

  @property(vec3, [0.2, 0.2, 0.2]) declare edgeColor: Numbers;
  @property(fraction, 1) declare edgeAlpha: number;
  /** In CSS pixels. */
  @property(positive, 1) declare edgeWidth: number;

  /** @internal */
  _describe(): StyleData {
    return { edges: { color: this.edgeColor, alpha: this.edgeAlpha, width: this.edgeWidth } };
  }
}
