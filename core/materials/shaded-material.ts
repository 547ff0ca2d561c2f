import type { ComponentConfig } from "../component/component";
import { boolean, fraction, oneOf, positive, vec3 } from "../component/kinds";
import { peek, property } from "../component/property";
import type { Numbers } from "../math/types";
import type { Shading, SurfaceData, Vector } from "../store/types";
import { SurfaceMaterial } from "./material";

export interface ShadedMaterialConfig extends ComponentConfig {
  emissive?: Numbers;
  alpha?: number;
  lineWidth?: number;
  pointSize?: number;
  backfaces?: boolean;
  frontface?: "ccw" | "cw";
}

/** What the Lambert, Phong, Metallic and Specular materials have in common. All their colours are linear RGB. */
export abstract class ShadedMaterial<Config extends ShadedMaterialConfig> extends SurfaceMaterial<Config> {
  /** The light that it gives off itself. */
  @property(vec3, [0, 0, 0]) declare emissive: Numbers;
  /** From 0, clear, to 1, solid. */
  @property(fraction, 1) declare alpha: number;
  /** The width of lines, in CSS pixels. */
  @property(positive, 1) declare lineWidth: number;
  /** The diameter of points, in CSS pixels. */
  @property(positive, 1) declare pointSize: number;
  /** Whether the backs of triangles are drawn. */
  @property(boolean, false) declare backfaces: boolean;
  /** The way round that a triangle's vertices go when it is seen from the front. */
  @property(oneOf("ccw", "cw"), "ccw") declare frontface: "ccw" | "cw";

  /** @internal The part of `_describe` that these properties decide. */
  _describeAs(shading: Shading, color: Vector): SurfaceData {
    return {
      shading,
      color,
      alpha: this.alpha,
      alphaMode: this.alpha < 1 ? "blend" : "opaque",
      emissive: peek(this, "emissive"),
      lineWidth: this.lineWidth,
      pointSize: this.pointSize,
      backfaces: this.backfaces,
      clockwise: this.frontface === "cw",
    };
  }
}
