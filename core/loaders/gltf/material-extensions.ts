/** The materials that go beyond glTF's own, by an extension or by the `lambertMaterials` option. */
import { LambertMaterial } from "../../materials/lambert-material";
import type { MappedMaterialConfig } from "../../materials/mapped-material";
import type { SurfaceMaterial } from "../../materials/material";
import { MetallicMaterial } from "../../materials/metallic-material";
import { PhongMaterial } from "../../materials/phong-material";
import { SpecularMaterial } from "../../materials/specular-material";
import type { Texture } from "../../materials/texture";
import { type Look, Materials } from "./materials";
import type { MaterialInfo, TextureInfo } from "./schema";

type Extensions = NonNullable<MaterialInfo["extensions"]>;

const WHITE = [1, 1, 1, 1];
const BLACK = [0, 0, 0];

function colorOf(value: number[] | TextureInfo | undefined, fallback: number[]): number[] {
  return Array.isArray(value) ? value : value ? WHITE : fallback;
}

export class ExtendedMaterials extends Materials {
  private lambert: LambertMaterial | undefined;

  protected override makeLook(info: MaterialInfo): Look {
    const { lambertMaterials, ignoreMaterials } = this.asset.options;
    if (lambertMaterials) return this.colorOnly(info);
    return ignoreMaterials ? {} : { material: this.make(info) };
  }

  private colorOnly({ pbrMetallicRoughness, extensions, alphaMode }: MaterialInfo): Look {
    const { model, options } = this.asset;
    const common = extensions?.KHR_materials_common?.values;
    const color =
      pbrMetallicRoughness?.baseColorFactor ??
      extensions?.KHR_materials_pbrSpecularGlossiness?.diffuseFactor ??
      colorOf(common?.diffuse, WHITE);
    const opacity = common?.transparency ?? (alphaMode === "OPAQUE" ? 1 : (color[3] ?? 1));
    this.lambert ??= new LambertMaterial(model, { backfaces: options.backfaces ?? true });
    return { material: this.lambert, colorize: color.slice(0, 3), opacity };
  }

  private make(info: MaterialInfo): SurfaceMaterial {
    const { extensions = {} } = info;
    const { KHR_materials_common: common, KHR_materials_pbrSpecularGlossiness: glossy } = extensions;
    const isLit = !extensions.KHR_materials_unlit;
    const shared: MappedMaterialConfig = {
      ...this.surfaceConfig(info, common?.doubleSided),
      ...(isLit && this.litConfig(info, extensions.KHR_materials_emissive_strength?.emissiveStrength)),
    };
    if (isLit && common) return this.phong(shared, common);
    return isLit && glossy ? this.specular(shared, glossy) : this.metallic(shared, info);
  }

  private metallic(shared: MappedMaterialConfig, info: MaterialInfo): SurfaceMaterial {
    const { extensions = {} } = info;
    const { KHR_materials_specular: specular, KHR_materials_clearcoat: coat } = extensions;
    const { KHR_materials_sheen: sheen, KHR_materials_transmission: glass } = extensions;
    if ((coat?.clearcoatNormalTexture?.scale ?? 1) !== 1) {
      this.asset.context.warn("the scale of a clearcoat's normal texture is not used");
    }
    return new MetallicMaterial(this.asset.model, {
      ...shared,
      unlit: Boolean(extensions.KHR_materials_unlit),
      ...this.metallicConfig(info),
      ior: extensions.KHR_materials_ior?.ior,
      ...(specular && {
        specularStrength: specular.specularFactor,
        specularStrengthMap: this.map(specular.specularTexture),
        specularColor: specular.specularColorFactor,
        specularColorMap: this.map(specular.specularColorTexture),
      }),
      ...(coat && {
        clearcoat: coat.clearcoatFactor,
        clearcoatMap: this.map(coat.clearcoatTexture),
        clearcoatRoughness: coat.clearcoatRoughnessFactor,
        clearcoatRoughnessMap: this.map(coat.clearcoatRoughnessTexture),
        clearcoatNormalMap: this.map(coat.clearcoatNormalTexture),
      }),
      ...(sheen && {
        sheenColor: sheen.sheenColorFactor,
        sheenColorMap: this.map(sheen.sheenColorTexture),
        sheenRoughness: sheen.sheenRoughnessFactor,
        sheenRoughnessMap: this.map(sheen.sheenRoughnessTexture),
      }),
      ...(glass && { transmission: glass.transmissionFactor, transmissionMap: this.map(glass.transmissionTexture) }),
    });
  }

  private specular(
    shared: MappedMaterialConfig,
    info: NonNullable<Extensions["KHR_materials_pbrSpecularGlossiness"]>,
  ): SurfaceMaterial {
    return new SpecularMaterial(this.asset.model, {
      ...shared,
      diffuse: info.diffuseFactor,
      alpha: info.diffuseFactor?.[3],
      diffuseMap: this.map(info.diffuseTexture),
      specular: info.specularFactor,
      glossiness: info.glossinessFactor,
      specularGlossinessMap: this.map(info.specularGlossinessTexture),
    });
  }

  private phong(shared: MappedMaterialConfig, info: NonNullable<Extensions["KHR_materials_common"]>): SurfaceMaterial {
    const { technique, transparent, values = {} } = info;
    const { ambient, emission, shininess = 0, transparency = 1 } = values;
    const diffuse = technique === "CONSTANT" ? undefined : values.diffuse;
    const specular = technique === "PHONG" || technique === "BLINN" ? values.specular : undefined;
    const mapOf = (value: typeof diffuse): Texture | undefined => (Array.isArray(value) ? undefined : this.map(value));
    const alpha = transparency * (colorOf(diffuse, WHITE)[3] ?? 1);
    return new PhongMaterial(this.asset.model, {
      ...shared,
      ambient: colorOf(ambient, BLACK),
      ambientMap: mapOf(ambient),
      diffuse: colorOf(diffuse, BLACK),
      diffuseMap: mapOf(diffuse),
      specular: colorOf(specular, BLACK),
      specularMap: mapOf(specular),
      emissive: colorOf(emission, BLACK),
      emissiveMap: mapOf(emission),
      shininess,
      reflectivity: 0,
      alpha,
      alphaMode: (transparent ?? alpha < 1) ? "blend" : shared.alphaMode,
    });
  }
}
