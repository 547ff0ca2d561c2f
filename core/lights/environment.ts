import { Component, type ComponentConfig } from "../component/component";
import { clamped, text, vec3 } from "../component/kinds";
import { property } from "../component/property";
import { component } from "../component/registry";
import type { Numbers } from "../math/types";
import { type Lighting, fileLighting, studioLighting, uniformLighting } from "./environment/lighting";
import { offerSurroundings } from "./surroundings";

export interface EnvironmentConfig extends ComponentConfig {
  src?: string | null;
  color?: Numbers | null;
  intensity?: number;
}

/**
 * Light from all around, which is what makes metal look like metal. With no config it is a neutral photo studio, +Y up,
 * in which a white matt surface is almost white. It adds to the scene's lights, and the newest one counts.
 *
 * The studio or a colour shows in the next frame, and a file is prepared in the background. It fires `loaded` for each.
 * A file that cannot be read is reported through its own `error` event and the scene's, and the light stays as it was.
 *
 * ```ts
 * scene.clearLights();
 * new Environment(scene, { src: "workshop.hdr", intensity: 0.8 });
 * ```
 */
@component("Environment")
export class Environment extends Component<EnvironmentConfig> {
  /** The URL of an equirectangular Radiance (.hdr) picture to use in place of the studio. Its middle lies along +X. */
  @property(text, null) declare src: string | null;
  /** One linear colour to come from every side, when there is no `src`. */
  @property(vec3, null) declare color: Numbers | null;
  /** Multiplies its light. Changing it costs nothing. */
  @property(clamped(0), 1) declare intensity: number;

  declare private _lighting: Lighting | undefined;
  declare private _preparing: AbortController | undefined;

  override init(cfg: EnvironmentConfig): void {
    super.init(cfg);
    this._changed("src");
  }

  /** @internal */
  override _changed(name?: string): void {
    if (name === "src" || (name === "color" && !this.src)) this.scene._track(this._prepare());
    if (!this._lighting) return offerSurroundings(this, {});
    const { irradiance, radiance } = this._lighting;
    const shared = { intensity: this.intensity, encoded: false };
    offerSurroundings(this, {
      lightMap: { texture: irradiance, ...shared },
      reflectionMap: { texture: radiance, ...shared },
    });
  }

  /** @internal */
  override _dispose(): void {
    this._preparing?.abort();
    offerSurroundings(this, null);
  }

  private async _prepare(): Promise<void> {
    for (const event of ["loaded", "error"]) this._events?.retained.delete(event);
    this._preparing?.abort();
    const { signal } = (this._preparing = new AbortController());
    const { src, color } = this;
    try {
      const lighting = src ? await fileLighting(src, signal) : color ? uniformLighting(color) : studioLighting();
      if (signal.aborted) return;
      this._lighting = lighting;
      this._changed();
      this.fire("loaded", src);
    } catch (error) {
      if (signal.aborted) return;
      const message = `${src?.slice(0, 200) ?? "the built-in light"}: ${(error as Error).message}`;
      this.error(message);
      this.fire("error", message);
    }
  }
}
