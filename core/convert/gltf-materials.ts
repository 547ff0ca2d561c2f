/** Writes materials as glTF: as nearly as its core allows for other readers, and exactly in an extension. */
import type { StoredMaterial, StoredTexture, TileMaterial } from "../tiles/tile-format";

const FILTERS: Record<string, number> = {
  nearest: 9728,
  linear: 9729,
  nearestMipmapNearest: 9984,
  linearMipmapNearest: 9985,
  nearestMipmapLinear: 9986,
  linearMipmapLinear: 9987,
};
const WRAPS: Record<string, number> = { clampToEdge: 33071, mirroredRepeat: 33648 };

/** The extensions that glTF needs for other images than PNG and JPEG. */
const IMAGE_EXTENSIONS: Record<string, string> = { webp: "EXT_texture_webp", ktx2: "KHR_texture_basisu" };

/** What `storedMaterialOf` reads back from glTF's own fields. */
const CORE_OPTIONS = ["baseColor", "alpha", "alphaMode", "metallic", "roughness", "backfaces"];

const clamp = (value: number): number => Math.min(Math.max(value, 0), 1);

/** Gives the place of a value in a list, adding it if need be. */
function placeIn(list: object[], value: object): number {
  const text = JSON.stringify(value);
  const place = list.findIndex((other) => JSON.stringify(other) === text);
  return place < 0 ? list.push(value) - 1 : place;
}

function fitsCore({ type, config, maps }: StoredMaterial): boolean {
  const isInRange = ((config.baseColor ?? []) as number[]).every((channel) => channel === clamp(channel));
  return (
    type === "MetallicMaterial" &&
    !maps &&
    isInRange &&
    Object.keys(config).every((name) => CORE_OPTIONS.includes(name))
  );
}

function roughnessOf({ type, config }: StoredMaterial): number {
  const { roughness = 1, glossiness = 1, shininess = 80 } = config as Record<string, number>;
  if (type === "PhongMaterial") return Number(((2 / (shininess + 2)) ** 0.25).toFixed(3));
  return type === "SpecularMaterial" ? 1 - glossiness : roughness;
}

/** The materials of one tile, with their textures. */
export class GltfMaterials {
  readonly json = { materials: [] as TileMaterial[], textures: [], images: [], samplers: [] };
  /** The content of CUTAWAY_materials. */
  readonly exact: Record<number, StoredMaterial> = {};
  private readonly places = new Map<number, number>();

  /** @param extensions Gets the names of those that are used. */
  constructor(
    private readonly all: readonly StoredMaterial[],
    private readonly extensions: Set<string>,
  ) {}

  /** The tile's index for one of the conversion's materials. */
  indexOf(material: number): number {
    const { places, json } = this;
    const known = places.get(material);
    if (known !== undefined) return known;
    const stored = this.all[material];
    const index = json.materials.push(this.write(stored)) - 1;
    places.set(material, index);
    if (!fitsCore(stored)) {
      this.exact[index] = stored;
      this.extensions.add("CUTAWAY_materials");
    }
    return index;
  }

  private write(stored: StoredMaterial): TileMaterial {
    const { type, config, maps = {} } = stored;
    const { alpha = 1, metallic = 1, alphaCutoff, transmission, normalScale } = config as Record<string, number>;
    const isMetallic = type === "MetallicMaterial";
    const alphaMode = (config.alphaMode ?? (type === "LambertMaterial" && alpha < 1 ? "blend" : undefined)) as string;
    const color = (config.baseColor ?? config.diffuse ?? config.color ?? [1, 1, 1]) as number[];
    const extensions = {
      ...(Boolean(config.unlit) && { KHR_materials_unlit: {} }),
      ...(transmission > 0 && !config.unlit && { KHR_materials_transmission: { transmissionFactor: transmission } }),
    };
    for (const name in extensions) this.extensions.add(name);
    const normalTexture = this.texture(maps.normalMap);
    return {
      pbrMetallicRoughness: {
        baseColorFactor: [...color.map(clamp), alpha],
        baseColorTexture: this.texture(maps.baseColorMap ?? maps.diffuseMap),
        metallicFactor: isMetallic ? metallic : 0,
        roughnessFactor: roughnessOf(stored),
        metallicRoughnessTexture: this.texture(maps.metallicRoughnessMap),
      },
      normalTexture: normalTexture && { ...normalTexture, scale: normalScale },
      occlusionTexture: this.texture(maps.occlusionMap),
      emissiveTexture: this.texture(maps.emissiveMap),
      emissiveFactor: (config.emissive as number[] | undefined)?.map(clamp),
      alphaMode: alphaMode?.toUpperCase(),
      alphaCutoff: alphaMode === "mask" && alphaCutoff >= 0 ? alphaCutoff : undefined,
      doubleSided: config.backfaces as boolean | undefined,
      extensions: Object.keys(extensions).length > 0 ? extensions : undefined,
    } as TileMaterial;
  }

  private texture(stored: StoredTexture | undefined): object | undefined {
    const kind = stored?.image.split(".").pop() ?? "";
    const extension = IMAGE_EXTENSIONS[kind];
    if (!stored || !(extension || kind === "png" || kind === "jpg")) return undefined;
    const { minFilter = "linearMipmapLinear", magFilter = "linear", wrapS, wrapT } = stored as Record<string, string>;
    const { textures, images, samplers } = this.json;
    const source = placeIn(images, { uri: `../${stored.image}` });
    const filters = { minFilter: FILTERS[minFilter], magFilter: FILTERS[magFilter] };
    const sampler = placeIn(samplers, { ...filters, wrapS: WRAPS[wrapS], wrapT: WRAPS[wrapT] });
    if (extension) this.extensions.add(extension);
    const index = placeIn(
      textures,
      extension ? { sampler, extensions: { [extension]: { source } } } : { sampler, source },
    );
    const info = { index, texCoord: stored.texCoord };
    if (!stored.matrix) return info;
    const [a, b, c, d, e, f] = stored.matrix as number[];
    const rotation = Math.atan2(-d, a);
    const scale = [Math.hypot(a, d), b * Math.sin(rotation) + e * Math.cos(rotation)];
    this.extensions.add("KHR_texture_transform");
    return { ...info, extensions: { KHR_texture_transform: { offset: [c, f], rotation, scale } } };
  }
}
