import type { Camera } from "../../camera/camera";
import { getDefaultScene, setDefaultScene } from "../../component/default-scene";
import { describeValue } from "../../component/kinds";
import type { Numbers } from "../../math/types";
import { Scene as CoreScene, type SceneConfig } from "../../scene/scene";
import { SceneObject } from "../../objects/scene-object";

/**
 * Starts a new default scene, on a canvas or with the options of a Scene, and returns it. Without this call, the first
 * thing to be made starts one that fills the page.
 */
export function init(given?: SceneConfig | HTMLCanvasElement | string): CoreScene {
  const isCanvas = typeof given === "string" || (given !== undefined && "localName" in given);
  const scene = new CoreScene(
    isCanvas ? { canvas: typeof given === "string" ? given.replace(/^#/, "") : given } : given,
  );
  setDefaultScene(scene);
  return scene;
}

/** The canvas of the default scene. */
export function getCanvas(): HTMLCanvasElement | null {
  return getDefaultScene().canvas.canvas;
}

/**
 * A Scene with CubicVR's constructor. CubicVR pages make their content before its scene, and that content has gone
 * into the default scene, so this is the default scene, taken over. If that is taken already, it is a new one.
 */
export class Scene extends CoreScene {
  declare readonly camera: Camera & { position: Numbers; target: Numbers };

  /** @param fov From top to bottom, in degrees. */
  // @ts-expect-error It returns a scene that has been made already, and so has no call of `super`.
  constructor(width?: number, height?: number, fov = 60) {
    const scene = getDefaultScene() instanceof Scene ? init() : getDefaultScene();
    Object.assign(scene.camera.perspective, { fov, fovAxis: "y" });
    for (const [name, ours] of Object.entries({ position: "eye", target: "look" })) {
      Object.defineProperty(scene.camera, name, {
        get: () => Reflect.get(scene.camera, ours),
        set: (value) => Reflect.set(scene.camera, ours, value),
      });
    }
    const taken = Object.setPrototypeOf(scene, new.target.prototype) as Scene;
    if (width && height) taken.resize(width, height);
    return taken;
  }

  /** Sets the size of the picture, in CSS pixels. The canvas's own `width` and `height` leave it to the page's layout. */
  resize(width: number, height: number): void {
    const element = this.canvas.canvas;
    if (!element) this.viewport.boundary = [0, 0, width, height];
    else if (width !== element.width || height !== element.height) {
      Object.assign(element.style, { width: `${width}px`, height: `${height}px` });
    }
  }

  /** Shows an object, and returns it. */
  bindSceneObject<T extends SceneObject>(object: T): T {
    if (!(object instanceof SceneObject)) this.error(`can bind a SceneObject, not ${describeValue(object)}`);
    else if (object.scene === this) object.culled = false;
    else
      this.error(`cannot bind "${object.id}" of another scene: call CubicVR.init() before making each scene's content`);
    return object;
  }

  /** Takes an object out of sight until it is bound again. */
  removeSceneObject(object: SceneObject): void {
    this.setCulled(object, true);
  }
}
