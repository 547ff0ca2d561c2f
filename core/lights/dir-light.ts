import { direction } from "../component/kinds";
import { property } from "../component/property";
import { component } from "../component/registry";
import type { Numbers } from "../math/types";
import type { LightData } from "../store/types";
import { DirectLight, type DirectLightConfig } from "./direct-light";

export interface DirLightConfig extends DirectLightConfig {
  dir?: Numbers;
}

/**
 * Parallel light from far away, like the sun's.
 *
 * ```ts
 * new DirLight(scene, { dir: [-1, -2, -1], space: "world", shadow: true });
 * ```
 */
@component("DirLight")
export class DirLight extends DirectLight<DirLightConfig> {
  /** The way that it shines, in its `space`. Any length will do. */
  @property(direction, [1, 1, 1]) declare dir: Numbers;

  /** @internal */
  _describe(): Omit<LightData, "color"> {
    return { ...this._describeAs("directional"), direction: this.dir.slice() };
  }
}
