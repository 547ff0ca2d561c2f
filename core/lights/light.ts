import { keyframed } from "../component/animation-hooks";
import type { Motion } from "../animation/motion";
import { Component, type ComponentConfig } from "../component/component";
import { clamped, vec3 } from "../component/kinds";
import { property } from "../component/property";
import type { Numbers } from "../math/types";
import { MAX_LIGHTS } from "../store/layout";
import type { LightData } from "../store/types";

export interface LightConfig extends ComponentConfig {
  color?: Numbers;
  intensity?: number;
  motion?: Motion | null;
}

/** The base of all lights. A light shines on its whole scene from when it is made until it is destroyed. */
export abstract class Light<Config extends LightConfig = LightConfig> extends Component<Config> {
  /** Linear RGB. */
  @property(vec3, [0.7, 0.7, 0.8]) declare color: Numbers;
  /** Multiplies `color`. A white surface that faces a white light of 1 is white. */
  @property(clamped(0), 1) declare intensity: number;
  /** Keyframes for its position, direction and intensity, which `scene.evaluate` applies. */
  @keyframed declare motion: Motion | null;

  override init(cfg: Config): void {
    super.init(cfg);
    this._changed();
  }

  /** @internal */
  abstract _describe(): Omit<LightData, "color">;

  /** @internal */
  override _changed(): void {
    const { store } = this.scene;
    if (store.lights.size >= MAX_LIGHTS && !store.lights.has(this)) {
      return this.error(`gives no light: a scene has ${MAX_LIGHTS} lights at most; destroy one before making another`);
    }
    store.lights.set(this, { ...this._describe(), color: Array.from(this.color, (value) => value * this.intensity) });
    store.changed();
  }

  /** @internal */
  override _dispose(): void {
    this.scene.store.lights.delete(this);
    this.scene.store.changed();
  }
}
