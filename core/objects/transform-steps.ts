import { direction, number, vec3 } from "../component/kinds";
import { property } from "../component/property";
import { component } from "../component/registry";
import { composeMat4, quaternionToMat4, turnAbout } from "../math/compose";
import { DEGTORAD } from "../math/scalar";
import type { Numbers } from "../math/types";
import { Transform, type TransformConfig } from "./transform";

export interface TranslateConfig extends TransformConfig {
  xyz?: Numbers;
}

/** A Transform that moves. */
@component("Translate")
export class Translate extends Transform<TranslateConfig> {
  /** How far it moves along each axis. */
  @property(vec3, [0, 0, 0]) declare xyz: Numbers;

  /** @internal */
  override _compute(): Float64Array {
    return composeMat4(this.xyz, [0, 0, 0, 1], [1, 1, 1]);
  }
}

export interface RotateConfig extends TransformConfig {
  xyz?: Numbers;
  angle?: number;
}

/** A Transform that turns about an axis through the origin. */
@component("Rotate")
export class Rotate extends Transform<RotateConfig> {
  /** The axis. */
  @property(direction, [0, 1, 0]) declare xyz: Numbers;
  /** In degrees, anticlockwise as seen from the tip of the axis. */
  @property(number, 0) declare angle: number;

  /** @internal */
  override _compute(): Float64Array {
    return quaternionToMat4(turnAbout(this.xyz, this.angle * DEGTORAD));
  }
}

export interface ScaleConfig extends TransformConfig {
  xyz?: Numbers;
}

/** A Transform that stretches. */
@component("Scale")
export class Scale extends Transform<ScaleConfig> {
  /** The factor along each axis. */
  @property(vec3, [1, 1, 1]) declare xyz: Numbers;

  /** @internal */
  override _compute(): Float64Array {
    return composeMat4([0, 0, 0], [0, 0, 0, 1], this.xyz);
  }
}
