import type { ComponentConfig } from "../component/component";
import { InvalidValue, boolean, fraction, oneOf, positive, vec3 } from "../component/kinds";
import { type Given, peek, property, reference } from "../component/property";
import { type ComponentClass, findType } from "../component/registry";
import type { Numbers } from "../math/types";
import type { Shading, SurfaceData, Vector } from "../store/types";
import type { CustomShader, CustomShaderConfig } from "./custom-shader/custom-shader";
import { SurfaceMaterial } from "./material";

export interface ShadedMaterialConfig extends ComponentConfig {
  emissive?: Numbers;
  alpha?: number;
  lineWidth?: number;
  pointSize?: number;
  backfaces?: boolean;
  frontface?: "ccw" | "cw";
  shader?: Given<CustomShader, CustomShaderConfig> | null;
}

/** Found by name, so that a bundle without it stays without it. */
function shaderClass(): ComponentClass {
  const found = findType("CustomShader");
  if (!found) throw new InvalidValue("must be a CustomShader, and that class has not been imported");
  return found;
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
  /** Moves its vertices and changes its surface. Lines and points are drawn without it. */
  @reference(shaderClass) declare shader: CustomShader | null;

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
      custom: this.shader?._program,
    };
  }
}
