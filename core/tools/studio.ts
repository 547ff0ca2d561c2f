import { CameraFlightAnimation } from "../animation/camera-flight-animation";
import { fitBox } from "../camera/fit";
import { Component, type ComponentConfig } from "../component/component";
import { boolean } from "../component/kinds";
import { property } from "../component/property";
import { component } from "../component/registry";
import { DirLight } from "../lights/dir-light";
import { Environment } from "../lights/environment";
import { Shadow } from "../lights/shadow";
import { getAABB3Diag } from "../math/boundaries";
import { boxCenter, isEmptyBox } from "../math/bounds";
import type { Numbers } from "../math/types";
import { addScaledVec3 } from "../math/vector";
import { viewAxes } from "../math/view";

export interface StudioConfig extends ComponentConfig {
  shadows?: boolean;
}

export interface ShowOptions {
  /** The direction from the box to the eye. The present one by default. */
  from?: Numbers;
  /** In seconds. 0 goes there at once. */
  duration?: number;
}

/** How much larger than a box the view of it is. */
const MARGIN = 1.12;

/**
 * Makes any model with Y up look good: it replaces a scene's default lights with an Environment and a key light, turns
 * on tone mapping, and frames what it is asked to show, with near and far planes to suit its size.
 *
 * ```ts
 * const studio = new Studio(scene);
 * await loadModel(scene, "pump.glb");
 * studio.show(scene.aabb, { from: [1, 0.7, 1.4], duration: 0 });
 * ```
 */
@component("Studio")
export class Studio extends Component<StudioConfig> {
  /** Whether the key light casts shadows. */
  @property(boolean, true) declare shadows: boolean;

  declare readonly environment: Environment;
  declare readonly keyLight: DirLight;

  declare private _shadow: Shadow;
  declare private _flight: CameraFlightAnimation;

  override init(cfg: StudioConfig): void {
    super.init(cfg);
    const { scene } = this;
    for (const light of Object.values(scene.lights)) if (light.isDefault) light.destroy();
    scene.toneMapping = "neutral";
    scene.camera.perspective.fov = 35;
    const environment = new Environment(this, { intensity: 0.8 });
    // Fixed in the world, so that its shadow maps outlast a move of the camera.
    const keyLight = new DirLight(this, { space: "world", dir: [0.45, -0.8, -0.6], color: [0.62, 0.59, 0.54] });
    Object.assign(this, { environment, keyLight });
    this._shadow = new Shadow(this, { resolution: 2048 });
    this._flight = new CameraFlightAnimation(this);
    // The user's hand wins over a flight.
    const detach = scene.canvas._attach((element, signal) => {
      for (const type of ["pointerdown", "wheel"]) {
        element.addEventListener(type, () => this.stop(), { signal, passive: true });
      }
    });
    this.on("destroyed", detach);
    this._changed();
  }

  /** Fills the view with a box, which is the scene's by default. An empty one is passed over. */
  show(aabb: Numbers = this.scene.aabb, { from, duration = 0.5 }: ShowOptions = {}): void {
    const { camera } = this.scene;
    if (isEmptyBox(aabb)) return;
    const isVertical = from && from[0] === 0 && from[2] === 0;
    const axes = from ? viewAxes(from, [0, 0, 0], isVertical ? [0, 0, -from[1]] : [0, 1, 0]) : camera._axes;
    const look = boxCenter(aabb);
    const roomy = Array.from(aabb, (x, i) => look[i % 3] + (x - look[i % 3]) * MARGIN);
    // At the widest angle, only the box's corners decide.
    const fit = fitBox(camera, axes, roomy, 90);
    const distance = fit.distance || camera.eyeLookDist;
    this._fitDepthRange(distance);
    const eye = addScaledVec3<Float64Array>(look, axes.back, distance, new Float64Array(3));
    const pose = { eye, look, up: [...axes.up], orthoScale: fit.orthoScale || undefined, duration };
    if (duration > 0) this._flight.flyTo(pose);
    else this._flight.jumpTo(pose);
  }

  /** Ends the flight of `show` where it is. */
  stop(): void {
    this._flight.cancel();
  }

  /** @internal */
  override _changed(): void {
    this.keyLight.shadow = this.shadows && this._shadow;
  }

  /** The renderer narrows the range to what is in view, so a generous one costs no precision. */
  private _fitDepthRange(distance: number): void {
    const { aabb, camera } = this.scene;
    const size = Math.max(distance / 10, isEmptyBox(aabb) ? 0 : getAABB3Diag(aabb));
    Object.assign(camera.perspective, { near: Math.min(size / 1000, distance / 50), far: size * 200 });
    Object.assign(camera.ortho, { near: -size * 2, far: size * 200 });
  }
}
