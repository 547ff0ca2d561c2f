import { component } from "../component/registry";
import type { EnvironmentMap } from "../store/types";
import { CubeTexture } from "./cube-texture";
import type { Surroundings } from "./surroundings";

/**
 * Diffuse light from all around: each texel is what a white matt surface that faces that way would show. The newest
 * one in a scene counts.
 *
 * ```ts
 * new LightMap(scene, { src: ["px.png", "nx.png", "py.png", "ny.png", "pz.png", "nz.png"], encoding: "sRGB" });
 * ```
 */
@component("LightMap")
export class LightMap extends CubeTexture {
  /** @internal */
  override _offer(lightMap: EnvironmentMap): Surroundings {
    return { lightMap };
  }
}
