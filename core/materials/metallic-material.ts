import { boolean, clamped, fraction, number, vec3 } from "../component/kinds";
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
    Maps<"thicknessMap" | "anisotropyMap" | "iridescenceMap" | "iridescenceThicknessMap">,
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
  thickness?: number;
  attenuationColor?: Numbers;
  attenuationDistance?: number;
  anisotropy?: number;
  anisotropyRotation?: number;
  iridescence?: number;
  iridescenceIor?: number;
  iridescenceThicknessMin?: number;
  iridescenceThicknessMax?: number;
}

/** Stands for the infinite index that glTF writes as 0. */
const HIGHEST_IOR = 1000;

/** The coefficients that leave `color` of white light after `distance`, by Beer and Lambert's law. */
function absorptionOf(color: Vector, distance: number): Vector {
  return Array.from(color, (share) => -Math.log(Math.min(Math.max(share, 1e-30), 1)) / distance);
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
  /** A non-metal's index of refraction, which sets how much it reflects, and how it bends what it transmits. */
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

  /** How much light passes through a non-metal, as through glass. Unlike `alpha`, it leaves reflections whole. */
  @property(fraction, 0) declare transmission: number;
  /** In the red channel. */
  @map({ transmission: "r" }) declare transmissionMap: Texture | null;
  /** How far light travels within it, in the geometry's units. At 0 it is a thin wall, which bends and absorbs nothing. */
  @property(clamped(0), 0) declare thickness: number;
  /** In the green channel. */
  @map({ thickness: "g" }) declare thicknessMap: Texture | null;
  /** What is left of white light after `attenuationDistance` within it. */
  @property(vec3, [1, 1, 1]) declare attenuationColor: Numbers;
  /** In world units. At 0 nothing is absorbed. */
  @property(clamped(0), 0) declare attenuationDistance: number;

  /** How far reflections are stretched along the tangent, as on brushed metal. */
  @property(fraction, 0) declare anisotropy: number;
  /** Turns that direction, in degrees from the tangent towards the bitangent. */
  @property(number, 0) declare anisotropyRotation: number;
  /** A direction in tangent space in red and green, and the strength in blue. */
  @map({ anisotropy: "direction" }) declare anisotropyMap: Texture | null;

  /** The strength of a thin film whose colour changes with the angle, as on oil or tempered steel. */
  @property(fraction, 0) declare iridescence: number;
  /** In the red channel. */
  @map({ iridescence: "r" }) declare iridescenceMap: Texture | null;
  /** The film's index of refraction. */
  @property(clamped(1), 1.3) declare iridescenceIor: number;
  /** The film's thickness in nanometres where `iridescenceThicknessMap` is 0. */
  @property(clamped(0), 100) declare iridescenceThicknessMin: number;
  /** Its thickness where that map is 1, or with no map. */
  @property(clamped(0), 400) declare iridescenceThicknessMax: number;
  /** In the green channel. */
  @map({ iridescenceThickness: "g" }) declare iridescenceThicknessMap: Texture | null;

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
    data.ior = Math.max(this.ior || HIGHEST_IOR, 1);
    data.thickness = this.thickness;
    if (this.attenuationDistance > 0)
      data.absorption = absorptionOf(peek(this, "attenuationColor"), this.attenuationDistance);
    data.anisotropy = this.anisotropy;
    data.anisotropyRotation = (this.anisotropyRotation * Math.PI) / 180;
    data.iridescence = this.iridescence;
    data.iridescenceIor = this.iridescenceIor;
    data.iridescenceThickness = [this.iridescenceThicknessMin, this.iridescenceThicknessMax];
    return data;
  }
}
