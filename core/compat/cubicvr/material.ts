import type { Picture } from "../../materials/images";
import { PhongMaterial, type PhongMaterialConfig } from "../../materials/phong-material";
import { Texture as CoreTexture } from "../../materials/texture";
import type { Numbers } from "../../math/types";
import { get } from "./get";

/** An image from a URL, or a canvas. Its coordinates start at the bottom left, as CubicVR's do. */
export class Texture extends CoreTexture {
  constructor(source: string | Picture) {
    super({ [typeof source === "string" ? "src" : "image"]: source, flipY: true });
  }
}

const MAPS = {
  color: "diffuseMap",
  normal: "normalMap",
  specular: "specularMap",
  ambient: "emissiveMap",
  alpha: "alphaMap",
  reflect: "reflectivityMap",
} as const;

export type GivenTexture = CoreTexture | string | Picture;

export interface MaterialConfig extends PhongMaterialConfig {
  /** It multiplies `diffuse`. */
  color?: Numbers;
  opacity?: number;
  /** From 0 to 1, the default. */
  shininess?: number;
  textures?: Partial<Record<keyof typeof MAPS, GivenTexture>>;
}

/** The exponent that CubicVR's shininess of 1 stands for. */
const FULL_SHININESS = 128;

/** A PhongMaterial that is made from CubicVR's options, or from a file of them. Other options are PhongMaterial's. */
export class Material extends PhongMaterial {
  constructor(definition?: MaterialConfig | string) {
    const { color, opacity, shininess = 1, textures, ...rest } = (get(definition) ?? {}) as MaterialConfig;
    super({ specular: [0.1, 0.1, 0.1], ...rest, shininess: shininess * FULL_SHININESS });
    if (color) this.color = [0, 1, 2].map((i) => color[i] * this.diffuse[i]);
    if (opacity !== undefined) this.opacity = opacity;
    for (const [role, texture] of Object.entries(textures ?? {})) this.setTexture(texture, role as keyof typeof MAPS);
  }

  /** The same as `diffuse`. */
  get color(): Numbers {
    return this.diffuse;
  }

  set color(value: Numbers) {
    this.diffuse = value;
  }

  /** Like `alpha`, but it shows without a change of `alphaMode`. */
  get opacity(): number {
    return this.alpha;
  }

  set opacity(value: number) {
    this.alpha = value;
    this.alphaMode = this.alpha < 1 || this.alphaMap ? "blend" : "opaque";
  }

  setTexture(texture: GivenTexture, role: keyof typeof MAPS = "color"): void {
    if (!Object.hasOwn(MAPS, role)) {
      return this.warn(`leaves out the "${role}" texture: it can show ${Object.keys(MAPS).join(", ")}`);
    }
    this[MAPS[role]] = texture instanceof CoreTexture ? texture : new Texture(texture);
    if (role === "alpha") this.alphaMode = "blend";
    // CubicVR's ambient texture glows, whatever the lights.
    if (role === "ambient") this.emissive = [1, 1, 1];
  }
}
