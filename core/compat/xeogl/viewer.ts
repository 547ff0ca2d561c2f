import { CameraFlightAnimation } from "../../animation/camera-flight-animation";
import type { Camera } from "../../camera/camera";
import { CameraControl } from "../../controls/camera-control";
import { Scene, type SceneConfig } from "../../scene/scene";

export interface ViewerConfig extends SceneConfig {
  canvasId?: string;
  canvasElement?: HTMLCanvasElement;
}

const viewers = new WeakMap<Scene, Viewer>();

export function viewerOf(scene: Scene): Viewer | null {
  return viewers.get(scene) ?? null;
}

/** xeokit's way in: a Scene with a CameraControl and a flight. Its canvas is transparent unless it is told otherwise. */
export class Viewer {
  readonly id: string;
  readonly scene: Scene;
  readonly camera: Camera;
  readonly cameraControl: CameraControl;
  readonly cameraFlight: CameraFlightAnimation;

  constructor({ canvasElement, ...cfg }: ViewerConfig = {}) {
    const scene = (this.scene = new Scene({ transparent: true, canvas: canvasElement, ...cfg }));
    viewers.set(scene, this);
    this.id = scene.id;
    this.camera = scene.camera;
    this.cameraControl = new CameraControl(scene);
    this.cameraFlight = new CameraFlightAnimation(scene);
  }

  destroy(): void {
    this.scene.destroy();
  }
}
