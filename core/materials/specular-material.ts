import { fraction, vec3 } from "../component/kinds";
import { peek, property } from "../component/property";
import { component } from "../component/registry";
import type { Numbers } from "../math/types";
import type { SurfaceData } from "../store/types";
import { MappedMaterial, type MappedMaterialConfig, type Maps, map } from "./mapped-material";
import { reflectanceOfLevel } from "./reflectance";
import type { Texture } from "./texture";

export interface SpecularMaterialConfig
  extends MappedMaterialConfig, Maps<"diffuseMap" | "specularMap" | "glossinessMap" | "specularGlossinessMap"> {
  diffuse?: Numbers;
  specular?: Numbers;
  glossiness?: number;
  specularF0?: number;
}

/**
 * A physically based surface in the specular-glossiness model. What it reflects it does not scatter, so the default
 * white `specular` hides `diffuse` altogether. `alpha` shows only when `alphaMode` is "blend" or "mask".
 *
 * ```ts
 * new SpecularMaterial(scene, { diffuse: [0.8, 0.1, 0.1], specular: [0.04, 0.04, 0.04], glossiness: 0.7 });
 * ```
 */
@component("SpecularMaterial")
export class SpecularMaterial extends MappedMaterial<SpecularMaterialConfig> {
  @property(vec3, [1, 1, 1]) declare diffuse: Numbers;
  /** Its alpha channel multiplies `alpha`. */
  @map({ base: "color" }) declare diffuseMap: Texture | null;
  /** What it reflects head on. */
  @property(vec3, [1, 1, 1]) declare specular: Numbers;
  @map({ specular: "color" }) declare specularMap: Texture | null;
  /** From 0, matt, to 1, a mirror. */
  @property(fraction, 1) declare glossiness: number;
  /** In the red channel. */
  @map({ roughness: "r" }) declare glossinessMap: Texture | null;
  /** Specular in RGB and glossiness in alpha. `specularMap` and `glossinessMap` each replace their part of it. */
  @map({ specular: "color", roughness: "a" }) declare specularGlossinessMap: Texture | null;
  /** Raises `specular` to at least 0.16 times its square: 0.5 gives the 4% of most non-metals. */
  @property(fraction, 0) declare specularF0: number;

  /** @internal */
  _describe(): SurfaceData {
    const data = this._describeAs("specular", peek(this, "diffuse"));
    const specular = peek(this, "specular");
    const least = reflectanceOfLevel(this.specularF0);
    data.specular = least ? Array.from(specular, (value) => Math.max(value, least)) : specular;
    data.roughness = this.glossiness;
    return data;
  }
}
