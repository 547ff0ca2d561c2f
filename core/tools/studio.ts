import { CameraFlightAnimation } from "../animation/camera-flight-animation";
import { Component, type ComponentConfig } from "../component/component";
import { boolean } from "../component/kinds";
import { property } from "../component/property";
import { component } from "../component/registry";
import { DirLight } from "../lights/dir-light";
import { Environment } from "../lights/environment";
import { Shadow } from "../lights/shadow";
import { getAABB3Diag } from "../math/boundaries";
import type { Numbers } from "../math/types";
import { distVec3 } from "../math/vector";
import { viewAxes } from "../math/view";
import type { Targets } from "../scene/directory";
import { STATE } from "../store/states";
import { bulkOf, frameBoxes } from "./framing";

export interface StudioConfig extends ComponentConfig {
  shadows?: boolean;
}

export interface ShowOptions {
  /** The direction from what is shown to the eye. The present one by default. */
  from?: Numbers;
  /** In seconds. 0 goes there at once. */
  duration?: number;
}

/**
 * Makes any model with Y up look good: it replaces a scene's default lights with an Environment and a key light, turns
 * on tone mapping, and frames what it is asked to show, with near and far planes to suit its size.
 *
 * ```ts
 * const studio = new Studio(scene);
 * studio.show(await loadModel(scene, "pump.glb"), { from: [1, 0.7, 1.4], duration: 0 });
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
    const environment = new Environment(this, { intensity: 0.82 });
    // Fixed in the world, so that its shadow maps outlast a move of the camera.
    const keyLight = new DirLight(this, { space: "world", dir: [0.45, -0.8, -0.6], color: [0.86, 0.83, 0.77] });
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

  /**
   * Fills the view with some objects, or all. What is hidden or ghosted does not count, unless all of it is. Nor does a
   * small stray far from the rest, such as a marker at the origin, when the target is a model or the whole scene.
   */
  show(targets?: Targets | null, { from, duration = 0.5 }: ShowOptions = {}): void {
    const { scene } = this;
    const parts: { box: Float64Array; isShown: boolean; isNamed: boolean }[] = [];
    scene.withObjects(targets ?? Object.values(scene.rootObjects), (root) => {
      const isNamed = Boolean(targets) && !root._asModel;
      root._visitBoxes((boxes, at, states) => {
        const isShown = (states & (STATE.visible | STATE.ghosted)) === STATE.visible;
        if (states & STATE.collidable) parts.push({ box: boxes.slice(at, at + 6), isShown, isNamed });
      });
    });
    const counted = parts.some((part) => part.isShown) ? parts.filter((part) => part.isShown) : parts;
    const boxesOf = (isNamed: boolean) => counted.filter((part) => part.isNamed === isNamed).map((part) => part.box);
    const boxes = bulkOf(boxesOf(false)).concat(boxesOf(true));
    const isVertical = from && from[0] === 0 && from[2] === 0;
    const axes = from ? viewAxes(from, [0, 0, 0], isVertical ? [0, 0, -from[1]] : [0, 1, 0]) : scene.camera._axes;
    const pose = frameBoxes(scene.camera, axes, boxes);
    if (!pose) return;
    this._fitDepthRange(distVec3(pose.eye, pose.look));
    if (duration > 0) this._flight.flyTo({ ...pose, duration });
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
    const size = Math.max(distance / 10, getAABB3Diag(aabb));
    camera.perspective.near = Math.min(size / 1000, distance / 50);
    camera.ortho.near = -size * 2;
    for (const projection of [camera.perspective, camera.ortho]) projection._follow({ least: size * 200 });
  }
}
