import { component } from "../component/registry";
import type { EnvironmentMap } from "../store/types";
import { CubeTexture } from "./cube-texture";
import type { Surroundings } from "./surroundings";

/**
 * What shiny surfaces mirror. Rough ones read its smaller mip levels. The newest one in a scene counts.
 *
 * ```ts
 * new ReflectionMap(scene, { src: ["px.png", "nx.png", "py.png", "ny.png", "pz.png", "nz.png"], encoding: "sRGB" });
 * ```
 */
@component("ReflectionMap")
export class ReflectionMap extends CubeTexture {
  /** @internal */
  override _offer(reflectionMap: EnvironmentMap): Surroundings {
    return { reflectionMap };
  }
}
