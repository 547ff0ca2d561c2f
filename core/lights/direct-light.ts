import { type Kind, oneOf } from "../component/kinds";
import { type Given, instanceOf, property } from "../component/property";
import type { LightData } from "../store/types";
import { Light, type LightConfig } from "./light";
import { Shadow, type ShadowConfig } from "./shadow";

export interface DirectLightConfig extends LightConfig {
  space?: "view" | "world";
  shadow?: boolean | Given<Shadow, ShadowConfig> | null;
}

const givenShadow = instanceOf(() => Shadow);
const shadowOrFlag: Kind<Shadow | boolean> = (value, light) =>
  typeof value === "boolean" ? value : givenShadow(value, light);

/** A light that comes from somewhere, and so can cast shadows. */
export abstract class DirectLight<Config extends DirectLightConfig> extends Light<Config> {
  /** "view" moves it with the camera; "world" fixes it in the scene. */
  @property(oneOf("view", "world"), "view") declare space: "view" | "world";
  /** Whether it casts shadows: true for the usual ones, or a Shadow. */
  @property(shadowOrFlag, false) declare shadow: Shadow | boolean;

  /** The Shadow whose changes this light is told of. */
  declare private _followed: Shadow | undefined;

  /** @internal */
  override _changed(): void {
    const shadow = this.shadow instanceof Shadow ? this.shadow : undefined;
    if (shadow !== this._followed) {
      this._followed?._removeDependent(this, "shadow");
      (this._followed = shadow)?._addDependent(this, "shadow");
    }
    super._changed();
  }

  /** @internal The part of `_describe` that these properties decide. */
  _describeAs(kind: LightData["kind"]): Omit<LightData, "color"> {
    const { resolution = [1000], intensity = 1 } = this._followed ?? {};
    const shadow = this.shadow ? { resolution: Math.round(Math.max(...resolution)), intensity } : null;
    return { kind, space: this.space, shadow };
  }
}
