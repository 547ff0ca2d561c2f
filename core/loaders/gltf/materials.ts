import type { AlphaMode, MappedMaterialConfig } from "../../materials/mapped-material";
import type { SurfaceMaterial } from "../../materials/material";
import { MetallicMaterial, type MetallicMaterialConfig } from "../../materials/metallic-material";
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

/** Makes each material when it is first needed. */
export class Materials {
  private readonly looks = new Map<MaterialInfo, Look>();

  constructor(
    protected readonly asset: Asset,
    private readonly textures: Textures | undefined,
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

  protected makeLook(info: MaterialInfo): Look {
    const { model, options } = this.asset;
    if (options.ignoreMaterials) return {};
    const cfg = { ...this.surfaceConfig(info), ...this.litConfig(info), ...this.metallicConfig(info) };
    return { material: new MetallicMaterial(model, cfg) };
  }

  protected surfaceConfig(info: MaterialInfo, doubleSided?: boolean): MappedMaterialConfig {
    return {
      meta: info.extras,
      alphaMode: info.alphaMode?.toLowerCase() as AlphaMode | undefined,
      alphaCutoff: info.alphaCutoff,
      backfaces: this.asset.options.backfaces ?? (info.doubleSided || doubleSided),
    };
  }

  /** What an unlit material has no use for. */
  protected litConfig(info: MaterialInfo, emissiveStrength = 1): MappedMaterialConfig {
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

  protected metallicConfig({ pbrMetallicRoughness: pbr = {} }: MaterialInfo): MetallicMaterialConfig {
    return {
      baseColor: pbr.baseColorFactor,
      alpha: pbr.baseColorFactor?.[3],
      baseColorMap: this.map(pbr.baseColorTexture),
      metallic: pbr.metallicFactor,
      roughness: pbr.roughnessFactor,
      metallicRoughnessMap: this.map(pbr.metallicRoughnessTexture),
    };
  }

  protected map(info: TextureInfo | undefined): Texture | undefined {
    return this.textures?.get(info);
  }
}
