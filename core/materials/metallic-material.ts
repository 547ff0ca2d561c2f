import { boolean, clamped, fraction, vec3 } from "../component/kinds";
import { peek, property } from "../component/property";
import { component } from "../component/registry";
import type { Numbers } from "../math/types";
import type { SurfaceData, Vector } from "../store/types";
import { MappedMaterial, type MappedMaterialConfig, type Maps, map } from "./mapped-material";
import { reflectanceOfIor, reflectanceOfLevel } from "./reflectance";
import type { Texture } from "./texture";

export interface MetallicMaterialConfig
  extends
    MappedMaterialConfig,
    Maps<"baseColorMap" | "metallicMap" | "roughnessMap" | "metallicRoughnessMap">,
    Maps<"specularStrengthMap" | "specularColorMap" | "sheenColorMap" | "sheenRoughnessMap" | "transmissionMap">,
    Maps<"clearcoatMap" | "clearcoatRoughnessMap" | "clearcoatNormalMap"> {
  baseColor?: Numbers;
  metallic?: number;
  roughness?: number;
  unlit?: boolean;
  emissiveStrength?: number;
  specularF0?: number;
  ior?: number;
  specularStrength?: number;
  specularColor?: Numbers;
  clearcoat?: number;
  clearcoatRoughness?: number;
  sheenColor?: Numbers;
  sheenRoughness?: number;
  transmission?: number;
}

function scaled(color: Vector, factor: number, max = Infinity): Vector {
  return [Math.min(color[0] * factor, max), Math.min(color[1] * factor, max), Math.min(color[2] * factor, max)];
}

/**
 * A physically based surface, as glTF's metallic-roughness model and its extensions define it. `alpha` shows only when
 * `alphaMode` is "blend" or "mask". Metal shows what surrounds it, so give the scene an Environment.
 *
 * ```ts
 * new MetallicMaterial(scene, { baseColor: [0.95, 0.64, 0.54], metallic: 1, roughness: 0.3 });
 * ```
 */
@component("MetallicMaterial")
export class MetallicMaterial extends MappedMaterial<MetallicMaterialConfig> {
  /** The colour of a metal's reflections, or a non-metal's diffuse colour. */
  @property(vec3, [1, 1, 1]) declare baseColor: Numbers;
  /** Its alpha channel multiplies `alpha`. */
  @map({ base: "color" }) declare baseColorMap: Texture | null;
  /** 1 for metal, 0 for anything else. */
  @property(fraction, 1) declare metallic: number;
  /** In the red channel. */
  @map({ metallic: "r" }) declare metallicMap: Texture | null;
  /** From 0, a mirror, to 1, matt. */
  @property(fraction, 1) declare roughness: number;
  /** In the red channel. */
  @map({ roughness: "r" }) declare roughnessMap: Texture | null;
  /** Roughness in green and metallic in blue. `metallicMap` and `roughnessMap` each replace their part of it. */
  @map({ metallic: "b", roughness: "g" }) declare metallicRoughnessMap: Texture | null;
  /** Shows the base colour as it is, whatever the lights. As in glTF, `emissive` is left out too. */
  @property(boolean, false) declare unlit: boolean;
  /** Multiplies `emissive`. */
  @property(clamped(0), 1) declare emissiveStrength: number;

  /** A non-metal reflects 0.16 times its square head on. At 0, `ior` decides, which gives 4% by default. */
  @property(fraction, 0) declare specularF0: number;
  /** A non-metal's index of refraction, which sets how much it reflects. */
  @property(clamped(0), 1.5) declare ior: number;
  /** Scales a non-metal's reflection at every angle. */
  @property(fraction, 1) declare specularStrength: number;
  /** In the alpha channel. */
  @map({ specularStrength: "a" }) declare specularStrengthMap: Texture | null;
  /** Tints a non-metal's reflection, seen head on. */
  @property(vec3, [1, 1, 1]) declare specularColor: Numbers;
  @map({ specular: "color" }) declare specularColorMap: Texture | null;

  /** The strength of a layer of clear lacquer. */
  @property(fraction, 0) declare clearcoat: number;
  /** In the red channel. */
  @map({ clearcoat: "r" }) declare clearcoatMap: Texture | null;
  @property(fraction, 0) declare clearcoatRoughness: number;
  /** In the green channel. */
  @map({ clearcoatRoughness: "g" }) declare clearcoatRoughnessMap: Texture | null;
  /** The lacquer's own normals. It does not follow `normalMap`. */
  @map({ clearcoatNormal: "direction" }) declare clearcoatNormalMap: Texture | null;

  /** The soft rim of cloth. Black turns it off. */
  @property(vec3, [0, 0, 0]) declare sheenColor: Numbers;
  @map({ sheenColor: "color" }) declare sheenColorMap: Texture | null;
  @property(fraction, 0) declare sheenRoughness: number;
  /** In the alpha channel. */
  @map({ sheenRoughness: "a" }) declare sheenRoughnessMap: Texture | null;

  /** How much light passes through a non-metal, as through thin glass. Unlike `alpha`, it leaves reflections whole. */
  @property(fraction, 0) declare transmission: number;
  /** In the red channel. */
  @map({ transmission: "r" }) declare transmissionMap: Texture | null;

  /** @internal */
  _describe(): SurfaceData {
    const data = this._describeAs(this.unlit ? "unlit" : "metallic", peek(this, "baseColor"));
    if (this.unlit) return { ...data, emissive: undefined };
    if (this.emissiveStrength !== 1) data.emissive = scaled(peek(this, "emissive"), this.emissiveStrength);
    const reflectance = reflectanceOfLevel(this.specularF0) || reflectanceOfIor(this.ior);
    data.metallic = this.metallic;
    data.roughness = this.roughness;
    data.specular = scaled(peek(this, "specularColor"), reflectance, 1);
    data.specularStrength = this.specularStrength;
    data.clearcoat = this.clearcoat;
    data.clearcoatRoughness = this.clearcoatRoughness;
    data.sheenColor = peek(this, "sheenColor");
    data.sheenRoughness = this.sheenRoughness;
    data.transmission = this.transmission;
    return data;
  }
}
