import type { Component } from "../component/component";
import { fraction, number, oneOf } from "../component/kinds";
import { type Given, property, reference } from "../component/property";
import { MAX_MAPS } from "../store/layout";
import type { MapRole, Shading, SurfaceData, TextureData, Vector } from "../store/types";
import { ShadedMaterial, type ShadedMaterialConfig } from "./shaded-material";
import { Texture, type TextureConfig } from "./texture";

export type AlphaMode = "opaque" | "mask" | "blend";

/** The maps of a config: each a Texture, its ID or its config. */
export type Maps<Name extends string> = Partial<Record<Name, Given<Texture, TextureConfig> | null>>;

export interface MappedMaterialConfig
  extends ShadedMaterialConfig, Maps<"emissiveMap" | "alphaMap" | "normalMap" | "occlusionMap"> {
  alphaMode?: AlphaMode;
  alphaCutoff?: number;
  normalScale?: number;
  occlusionStrength?: number;
}

/** What a role reads from its texture: a colour, which may be gamma-encoded, a direction, or one channel. */
type Reading = "color" | "direction" | "r" | "g" | "b" | "a";

interface MapSlot {
  name: string;
  role: MapRole;
  reading: Reading;
}

/** When a material has too many textures, those at the end give way. */
const BY_IMPORTANCE: readonly MapRole[] = [
  ...(["base", "alpha", "normal", "emissive", "roughness", "metallic", "specular", "transmission"] as const),
  ...(["thickness", "anisotropy", "iridescence", "iridescenceThickness"] as const),
  ...(["occlusion", "clearcoat", "sheenColor", "specularStrength", "ambient", "reflectivity"] as const),
  ...(["clearcoatRoughness", "sheenRoughness", "clearcoatNormal"] as const),
];

/** Declares a property that holds a Texture, and the roles that it fills. Of two for one role, the first declared wins. */
export function map(roles: Partial<Record<MapRole, Reading>>): (prototype: Component, name: string) => void {
  return (prototype, name) => {
    reference(() => Texture)(prototype, name);
    const holder = prototype as { _mapSlots?: MapSlot[] };
    const added = Object.entries(roles).map(([role, reading]) => ({ name, role, reading }) as MapSlot);
    holder._mapSlots = [...(holder._mapSlots ?? []), ...added].sort(
      (a, b) => BY_IMPORTANCE.indexOf(a.role) - BY_IMPORTANCE.indexOf(b.role),
    );
  };
}

/**
 * A material that takes textures. A map multiplies the property that it is named for, and can be set at any time.
 * One material shows eight different images at most; beyond that it warns, and leaves out those that matter least.
 */
export abstract class MappedMaterial<Config extends MappedMaterialConfig> extends ShadedMaterial<Config> {
  /**
   * What alpha does: nothing ("opaque", even when `alpha` is below 1), cut holes where it is below `alphaCutoff`
   * ("mask"), or let what is behind show through ("blend").
   */
  @property(oneOf("opaque", "mask", "blend"), "opaque") declare alphaMode: AlphaMode;
  /** The alpha below which "mask" draws nothing. */
  @property(number, 0.5) declare alphaCutoff: number;
  @map({ emissive: "color" }) declare emissiveMap: Texture | null;
  /** Alpha, in the red channel. */
  @map({ alpha: "r" }) declare alphaMap: Texture | null;
  /** Normals in tangent space, with green towards the top of the image. */
  @map({ normal: "direction" }) declare normalMap: Texture | null;
  /** Scales the slopes of `normalMap`. */
  @property(number, 1) declare normalScale: number;
  /** How much light arrives, in the red channel. */
  @map({ occlusion: "r" }) declare occlusionMap: Texture | null;
  /** From 0, which turns `occlusionMap` off, to 1. */
  @property(fraction, 1) declare occlusionStrength: number;

  /** @internal On the prototype, the most important first. */
  declare _mapSlots: readonly MapSlot[];
  /** The maps that the last warning named. */
  declare private _leftOut: string | undefined;

  /** @internal */
  override _describeAs(shading: Shading, color: Vector): SurfaceData {
    const data = super._describeAs(shading, color);
    data.alphaMode = this.alphaMode;
    data.alphaCutoff = this.alphaCutoff;
    data.normalScale = this.normalScale;
    data.occlusionStrength = this.occlusionStrength;
    if (this._mapSlots.some(({ name }) => Reflect.get(this, name))) data.maps = this._bindMaps();
    return data;
  }

  private _bindMaps(): SurfaceData["maps"] {
    const maps: SurfaceData["maps"] = {};
    const images = new Set<TextureData>();
    const leftOut = new Set<string>();
    for (const { name, role, reading } of this._mapSlots) {
      const binding = maps[role] ? null : (Reflect.get(this, name) as Texture | null)?._bind();
      if (!binding) continue;
      if (images.size === MAX_MAPS && !images.has(binding.texture)) {
        leftOut.add(name);
        continue;
      }
      images.add(binding.texture);
      if (reading !== "color") binding.encoded = undefined;
      if (reading.length === 1) binding.channel = "rgba".indexOf(reading);
      maps[role] = binding;
    }
    const names = [...leftOut].join(", ");
    if (names && names !== this._leftOut) {
      this.warn(
        `shows ${MAX_MAPS} different textures at most, so it leaves out ${names}; pack some maps into one image`,
      );
    }
    this._leftOut = names;
    return maps;
  }
}
