import type { Camera } from "../../camera/camera";
import { transformVec3 } from "../../math/matrix";
import type { Group } from "../../objects/group";
import type { SceneObject } from "../../objects/scene-object";
import type { CameraInfo } from "./schema";

/** Exporters write 0 for what they do not know. Null gives a projection's property its default. */
function usable(value: number): number | null {
  return value > 0 && value < Infinity ? value : null;
}

/** A viewpoint saved in a glTF file. It moves with its node, and so with the model and its animations. */
export class GLTFCamera {
  /** The camera's name, or else its node's. */
  readonly name: string | null;
  readonly projection: "perspective" | "ortho";

  /** @internal */
  constructor(
    private readonly model: Group,
    /** The object that it sits at, looking down that object's negative Z axis. */
    readonly node: SceneObject,
    private readonly info: CameraInfo,
  ) {
    this.name = info.name ?? node.name;
    this.projection = info.orthographic && !info.perspective ? "ortho" : "perspective";
  }

  /** Where it is now, in the form that a Camera or a flight takes. `look` lies about as far off as the model's middle. */
  get pose(): { eye: number[]; look: number[]; up: number[] } {
    const matrix = this.node.worldMatrix;
    const axis = (local: number[]): number[] => {
      const vector = transformVec3(matrix, local, [0, 0, 0]);
      const length = Math.hypot(...vector);
      return length ? vector.map((x) => x / length) : local;
    };
    const eye = [...matrix.subarray(12, 15)];
    const { center } = this.model;
    const distance = Math.hypot(...eye.map((x, i) => x - center[i])) || 1;
    return { eye, look: axis([0, 0, -1]).map((x, i) => eye[i] + x * distance), up: axis([0, 1, 0]) };
  }

  /** Gives a Camera this pose and lens. The picture keeps its height, and the viewport decides its width. */
  apply(camera: Camera = this.node.scene.camera): void {
    const { perspective, orthographic } = this.info;
    Object.assign(camera, this.pose, { projection: this.projection });
    if (perspective) {
      const { yfov, znear: near, zfar: far = near * 1e9 } = perspective;
      const fov = usable((yfov * 180) / Math.PI);
      Object.assign(camera.perspective, { fov, fovAxis: "y", near: usable(near), far: usable(far) });
    } else if (orthographic) {
      const { ymag, znear: near, zfar: far } = orthographic;
      const [, , width, height] = camera.scene.viewport.boundary;
      Object.assign(camera.ortho, { scale: usable(2 * Math.abs(ymag) * Math.max(1, width / height || 1)), near, far });
    }
  }
}
