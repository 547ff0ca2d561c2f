import type { Pose } from "../camera/camera";
import { Component, type ComponentConfig } from "../component/component";
import { InvalidValue, type Kind, direction, expected, number, vec3 } from "../component/kinds";
import { property } from "../component/property";
import { component } from "../component/registry";
import { locate } from "../curves/curve";
import { SplineCurve } from "../curves/spline-curve";
import type { Numbers } from "../math/types";
import { lenVec3, setVec3, vec3 as newVec3 } from "../math/vector";

export interface CameraFrame extends Pose {
  /** When it is reached, in any unit. Only the proportions between the frames count. */
  t: number;
}

export type GivenFrame = Pose & { t?: number };

export interface CameraPathConfig extends ComponentConfig {
  frames?: GivenFrame[];
}

const frameList: Kind<CameraFrame[]> = (value, path) => {
  if (!Array.isArray(value)) expected("a list of { t, eye, look, up }", value);
  return value.map((frame: Partial<CameraFrame> | null, index) => {
    try {
      const [eye, look, up] = [vec3(frame?.eye, path), vec3(frame?.look, path), direction(frame?.up, path)];
      return { t: number(frame?.t ?? 0, path), eye: [...eye], look: [...look], up: [...up] };
    } catch (error) {
      throw new InvalidValue(
        `needs t, eye, look and up in each, but one in frame ${index} ${(error as Error).message}`,
      );
    }
  });
};

/**
 * A smooth way through a list of camera poses. Its own t runs from 0 at the first to 1 at the last. The frames lie
 * along that as their times do, or evenly if those do not rise.
 */
@component("CameraPath")
export class CameraPath extends Component<CameraPathConfig> {
  /** The poses, in order. */
  @property(frameList, null) declare frames: CameraFrame[];
  /** The curves through the frames' `eye`, `look` and `up`. */
  declare readonly eyeCurve: SplineCurve;
  declare readonly lookCurve: SplineCurve;
  declare readonly upCurve: SplineCurve;

  /** @internal The path's t at each frame. */
  declare _places: number[];

  override init(cfg: CameraPathConfig): void {
    super.init(cfg);
    const [eyeCurve, lookCurve, upCurve] = [0, 1, 2].map(() => new SplineCurve(this));
    Object.assign(this, { eyeCurve, lookCurve, upCurve });
    this._changed("frames");
  }

  /** Appends the pose that the scene's camera has now. */
  saveFrame(t: number): void {
    const { eye, look, up } = this.scene.camera;
    this.addFrame(t, eye, look, up);
  }

  /** Appends a pose. */
  addFrame(t: number, eye: Numbers, look: Numbers, up: Numbers): void {
    this.addFrames([{ t, eye, look, up }]);
  }

  /** Appends several poses. */
  addFrames(frames: readonly GivenFrame[]): void {
    this.frames = this.frames.concat(frames as CameraFrame[]);
  }

  /** Removes every frame. */
  clearFrames(): void {
    this.frames = [];
  }

  /** Gives the scene's camera the pose at t. */
  loadFrame(t: number): void {
    if (!this.frames.length) return;
    const [eye, look, up] = [newVec3(), newVec3(), newVec3()];
    this.sampleFrame(t, eye, look, up);
    // Halfway between opposite ups there is none.
    this.scene.camera._setPose({ eye, look, up: lenVec3(up) ? up : undefined });
  }

  /** Writes the pose at t into three vectors. */
  sampleFrame(t: number, eye: Numbers, look: Numbers, up: Numbers): void {
    const [index, covered] = locate(this._places.slice(1), t);
    const along = (index + covered) / (this.frames.length - 1);
    [this.eyeCurve, this.lookCurve, this.upCurve].forEach((curve, i) => {
      const point = curve.getPoint(along);
      if (point) setVec3([eye, look, up][i], point[0], point[1], point[2]);
    });
  }

  /** @internal */
  override _changed(name: string): void {
    if (name !== "frames") return;
    const frames = (this.frames ??= []);
    for (const part of ["eye", "look", "up"] as const) this[`${part}Curve`].points = frames.map((frame) => frame[part]);
    const rising = frames.every((frame, i) => i === 0 || frame.t > frames[i - 1].t);
    const times = frames.map((frame, i) => (rising ? frame.t - frames[0].t : i));
    this._places = times.map((time) => time / (times.at(-1) || 1));
  }
}
