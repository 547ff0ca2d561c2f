import { boolean, clamped, vec3 } from "../component/kinds";
import { type Given, peek, property, reference } from "../component/property";
import { component } from "../component/registry";
import type { Numbers } from "../math/types";
import type { SurfaceData } from "../store/types";
import { Fresnel, type FresnelConfig } from "./fresnel";
import { MappedMaterial, type MappedMaterialConfig, type Maps, map } from "./mapped-material";
import type { Texture } from "./texture";

export type FresnelName = `${"diffuse" | "specular" | "emissive" | "alpha" | "reflectivity"}Fresnel`;

export interface PhongMaterialConfig
  extends
    MappedMaterialConfig,
    Maps<"ambientMap" | "diffuseMap" | "specularMap" | "reflectivityMap">,
    Partial<Record<FresnelName, Given<Fresnel, FresnelConfig> | null>> {
  ambient?: Numbers;
  diffuse?: Numbers;
  specular?: Numbers;
  shininess?: number;
  reflectivity?: number;
  unlit?: boolean;
}

const fresnel = reference(() => Fresnel);

/**
 * A surface with a diffuse colour and a highlight. `alpha` shows only when `alphaMode` is "blend" or "mask".
 *
 * ```ts
 * new PhongMaterial(scene, { diffuse: [0.2, 0.4, 1], shininess: 30, diffuseMap: { src: "paint.png" } });
 * ```
 */
@component("PhongMaterial")
export class PhongMaterial extends MappedMaterial<PhongMaterialConfig> {
  /** How much of the ambient light it reflects. */
  @property(vec3, [0.2, 0.2, 0.2]) declare ambient: Numbers;
  @property(vec3, [1, 1, 1]) declare diffuse: Numbers;
  /** The colour of highlights. */
  @property(vec3, [1, 1, 1]) declare specular: Numbers;
  /** The higher it is, the smaller the highlights. */
  @property(clamped(0), 80) declare shininess: number;
  /** Scales what it mirrors of the scene's ReflectionMap or Environment. */
  @property(clamped(0), 1) declare reflectivity: number;
  /** Shows `diffuse` plus `emissive` as they are, whatever the lights. */
  @property(boolean, false) declare unlit: boolean;

  @map({ ambient: "color" }) declare ambientMap: Texture | null;
  /** Its alpha channel multiplies `alpha`. */
  @map({ base: "color" }) declare diffuseMap: Texture | null;
  @map({ specular: "color" }) declare specularMap: Texture | null;
  /** Reflectivity, in the red channel. */
  @map({ reflectivity: "r" }) declare reflectivityMap: Texture | null;

  @fresnel declare diffuseFresnel: Fresnel | null;
  @fresnel declare specularFresnel: Fresnel | null;
  @fresnel declare emissiveFresnel: Fresnel | null;
  /** The red of its colours multiplies `alpha`. */
  @fresnel declare alphaFresnel: Fresnel | null;
  /** The red of its colours multiplies `reflectivity`. */
  @fresnel declare reflectivityFresnel: Fresnel | null;

  /** @internal */
  _describe(): SurfaceData {
    const data = this._describeAs(this.unlit ? "unlit" : "phong", peek(this, "diffuse"));
    data.ambient = peek(this, "ambient");
    data.specular = peek(this, "specular");
    data.roughness = this.shininess;
    data.reflectivity = this.reflectivity;
    const { diffuseFresnel, specularFresnel, emissiveFresnel, alphaFresnel, reflectivityFresnel } = this;
    if (diffuseFresnel ?? specularFresnel ?? emissiveFresnel ?? alphaFresnel ?? reflectivityFresnel) {
      data.fresnels = {
        diffuse: diffuseFresnel?._data,
        specular: specularFresnel?._data,
        emissive: emissiveFresnel?._data,
        alpha: alphaFresnel?._data,
        reflectivity: reflectivityFresnel?._data,
      };
    }
    return data;
  }
}
