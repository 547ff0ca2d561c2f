import { LambertMaterial } from "../../materials/lambert-material";
import type { AlphaMode, MappedMaterialConfig } from "../../materials/mapped-material";
import type { SurfaceMaterial } from "../../materials/material";
import { MetallicMaterial } from "../../materials/metallic-material";
import { PhongMaterial } from "../../materials/phong-material";
import { SpecularMaterial } from "../../materials/specular-material";
import type { Texture } from "../../materials/texture";
import type { Asset } from "./asset";
import type { MaterialInfo, PrimitiveInfo, TextureInfo } from "./schema";
import type { Textures } from "./textures";

/** What a glTF material comes to, as properties of a Mesh. */
export interface Look {
  material?: SurfaceMaterial;
  colorize?: number[];
  opacity?: number;
}

/** For primitives with no material. glTF's own default is white rough metal, which hides the shape of a CAD part. */
const matt = (baseColorFactor: number[]): MaterialInfo => ({
  pbrMetallicRoughness: { baseColorFactor, metallicFactor: 0, roughnessFactor: 0.6 },
});
const PLAIN = matt([0.5, 0.5, 0.5]);
const UNDER_VERTEX_COLORS = matt([1, 1, 1, 1]);

type Extensions = NonNullable<MaterialInfo["extensions"]>;

const WHITE = [1, 1, 1, 1];
const BLACK = [0, 0, 0];

function colorOf(value: number[] | TextureInfo | undefined, fallback: number[]): number[] {
  return Array.isArray(value) ? value : value ? WHITE : fallback;
}

/** Makes each material when it is first needed. */
export class Materials {
  private readonly looks = new Map<MaterialInfo, Look>();
  private lambert: LambertMaterial | undefined;

  constructor(
    private readonly asset: Asset,
    private readonly textures: Textures,
  ) {}

  /** @param index Of a material in place of the primitive's own. */
  lookOf(primitive: PrimitiveInfo, index = primitive.material): Look {
    const { json, options } = this.asset;
    const fallback = primitive.attributes.COLOR_0 === undefined ? PLAIN : UNDER_VERTEX_COLORS;
    const info = index === undefined || options.ignoreMaterials ? fallback : json.materials[index];
    let look = this.looks.get(info);
    if (!look) this.looks.set(info, (look = this.makeLook(info)));
    return look;
  }

  private makeLook(info: MaterialInfo): Look {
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
    const { extensions = {}, pbrMetallicRoughness: pbr = {} } = info;
    const { KHR_materials_specular: specular, KHR_materials_clearcoat: coat } = extensions;
    const { KHR_materials_sheen: sheen, KHR_materials_transmission: glass } = extensions;
    const {
      KHR_materials_volume: volume,
      KHR_materials_anisotropy: grain,
      KHR_materials_iridescence: film,
    } = extensions;
    if ((coat?.clearcoatNormalTexture?.scale ?? 1) !== 1) {
      this.asset.context.warn("the scale of a clearcoat's normal texture is not used");
    }
    return new MetallicMaterial(this.asset.model, {
      ...shared,
      unlit: Boolean(extensions.KHR_materials_unlit),
      baseColor: pbr.baseColorFactor,
      alpha: pbr.baseColorFactor?.[3],
      baseColorMap: this.map(pbr.baseColorTexture),
      metallic: pbr.metallicFactor,
      roughness: pbr.roughnessFactor,
      metallicRoughnessMap: this.map(pbr.metallicRoughnessTexture),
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
      ...(volume && {
        thickness: volume.thicknessFactor,
        thicknessMap: this.map(volume.thicknessTexture),
        attenuationColor: volume.attenuationColor,
        attenuationDistance: volume.attenuationDistance,
      }),
      ...(grain && {
        anisotropy: grain.anisotropyStrength,
        anisotropyRotation: ((grain.anisotropyRotation ?? 0) * 180) / Math.PI,
        anisotropyMap: this.map(grain.anisotropyTexture),
      }),
      ...(film && {
        iridescence: film.iridescenceFactor,
        iridescenceMap: this.map(film.iridescenceTexture),
        iridescenceIor: film.iridescenceIor,
        iridescenceThicknessMin: film.iridescenceThicknessMinimum,
        iridescenceThicknessMax: film.iridescenceThicknessMaximum,
        iridescenceThicknessMap: this.map(film.iridescenceThicknessTexture),
      }),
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

  private surfaceConfig(info: MaterialInfo, doubleSided?: boolean): MappedMaterialConfig {
    return {
      meta: info.extras,
      alphaMode: info.alphaMode?.toLowerCase() as AlphaMode | undefined,
      alphaCutoff: info.alphaCutoff,
      backfaces: this.asset.options.backfaces ?? (info.doubleSided || doubleSided),
    };
  }

  /** What an unlit material has no use for. */
  private litConfig(info: MaterialInfo, emissiveStrength = 1): MappedMaterialConfig {
    const { normalTexture, occlusionTexture } = info;
    return {
      emissive: info.emissiveFactor?.map((value) => Math.min(value * emissiveStrength, 1e9)),
      emissiveMap: this.map(info.emissiveTexture),
      normalMap: this.map(normalTexture),
      normalScale: normalTexture?.scale,
      occlusionMap: this.map(occlusionTexture),
      occlusionStrength: occlusionTexture?.strength,
    };
  }

  private map(info: TextureInfo | undefined): Texture | undefined {
    return this.textures.get(info);
  }
}
