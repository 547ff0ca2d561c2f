import { component } from "../component/registry";
import type { LightData } from "../store/types";
import { Light } from "./light";

/**
 * Light that reaches every surface equally. Several add up.
 *
 * ```ts
 * new AmbientLight(scene, { color: [1, 1, 1], intensity: 0.3 });
 * ```
 */
@component("AmbientLight")
export class AmbientLight extends Light {
  /** @internal */
  _describe(): Omit<LightData, "color"> {
    return { kind: "ambient" };
  }
}
