/** The look of parts whose file gives them a colour at most. */
import { MetallicMaterial } from "../../materials/metallic-material";
import type { Model } from "../../objects/model";

/** Red, green, blue and alpha in 0..1, as files and colour pickers have them. */
export type Srgba = readonly [number, number, number, number];

/** What every format without a scene description of its own takes. */
export interface PartOptions {
  /** Whether the backs of triangles are drawn. True by default, since real files wind their faces both ways. */
  backfaces?: boolean;
  /** The angle between two faces, in degrees, above which their common edge is drawn. */
  edgeThreshold?: number;
}

export const UNPAINTED: Srgba = [0.7, 0.7, 0.7, 1];

/** Under vertex colours or a texture, which a material's own colour multiplies. */
export const WHITE: Srgba = [1, 1, 1, 1];

/** In CSS pixels. At 1, a sparse cloud can hardly be seen. */
export const POINT_SIZE = 3;

/** Decodes one channel of an sRGB colour. */
export function toLinear(channel: number): number {
  return channel <= 0.04045 ? Math.max(0, channel) / 12.92 : ((channel + 0.055) / 1.055) ** 2.4;
}

/** `toLinear` of each 8-bit channel. */
export const LINEAR = Float32Array.from({ length: 256 }, (_, byte) => toLinear(byte / 255));

/** Refuses at the start what each Geometry would report for itself. */
export function checkAngle(name: string, degrees: number | undefined): void {
  if (degrees !== undefined && !(degrees >= 0)) throw new Error(`${name} must be an angle in degrees, not ${degrees}`);
}

/** A material that is not metal. */
export function paint(model: Model, color: Srgba, roughness: number, options: PartOptions): MetallicMaterial {
  return new MetallicMaterial(model, {
    baseColor: color.slice(0, 3).map(toLinear),
    alpha: color[3],
    alphaMode: color[3] < 1 ? "blend" : "opaque",
    metallic: 0,
    roughness,
    backfaces: options.backfaces ?? true,
  });
}

/** Gives a function that makes a model one material for each colour. */
export function paints(model: Model, roughness: number, options: PartOptions): (color: Srgba) => MetallicMaterial {
  const byColor = new Map<string, MetallicMaterial>();
  return (color) => {
    const key = color.join();
    let material = byColor.get(key);
    if (!material || material.destroyed) {
      material = paint(model, color, roughness, options);
      byColor.set(key, material);
    }
    return material;
  };
}
