import { clamped, vec3 } from "../component/kinds";
import { property } from "../component/property";
import type { Numbers } from "../math/types";
import type { LightData } from "../store/types";
import { DirectLight, type DirectLightConfig } from "./direct-light";

export interface PointLightConfig extends DirectLightConfig {
  pos?: Numbers;
  constantAttenuation?: number;
  linearAttenuation?: number;
  quadraticAttenuation?: number;
  range?: number;
}

/**
 * A light at a point. At a distance d it is divided by constant + linear d + quadratic d², unless all three terms
 * are 0, as they are by default. Real light has a `quadraticAttenuation` of 1.
 */
export abstract class PositionalLight<Config extends PointLightConfig> extends DirectLight<Config> {
  /** Where it is, in its `space`. */
  @property(vec3, [1, 1, 1]) declare pos: Numbers;
  @property(clamped(0), 0) declare constantAttenuation: number;
  @property(clamped(0), 0) declare linearAttenuation: number;
  @property(clamped(0), 0) declare quadraticAttenuation: number;
  /** The distance at which it has faded out, or 0 for no limit. */
  @property(clamped(0), 0) declare range: number;

  /** @internal */
  override _describeAs(kind: LightData["kind"]): Omit<LightData, "color"> {
    const attenuation = [this.constantAttenuation, this.linearAttenuation, this.quadraticAttenuation];
    return { ...super._describeAs(kind), position: this.pos.slice(), attenuation, range: this.range };
  }
}
